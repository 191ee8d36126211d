//go:build linux

package bench

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// TestScriptsPassOnTheirLimits runs the scripts against stand-ins: an adsat that prints its cores,
// address space and command line, and a machine of eight cores.
func TestScriptsPassOnTheirLimits(t *testing.T) {
	bin := t.TempDir()
	check(t, os.CopyFS(bin, os.DirFS("harness/starexec")))
	check(t, os.CopyFS(bin, os.DirFS("harness/slurm")))
	check(t, os.WriteFile(filepath.Join(bin, "adsat"), []byte("#!/bin/sh\necho $GOMAXPROCS $(ulimit -v) \"$@\""), 0o777))
	check(t, os.WriteFile(filepath.Join(bin, "nproc"), []byte("#!/bin/sh\necho 8"), 0o777))
	const starexec, slurm = "starexec_run_default", "array.sbatch"
	for _, c := range [][3]string{
		{starexec, "", "8 unlimited --timeout 0ms -- x"},
		{starexec, "STAREXEC_WALLCLOCK_LIMIT=900 STAREXEC_CPU_LIMIT=900 STAREXEC_MAX_MEM=1000.0", "1 1024000 --timeout 899500ms -- x"},
		{starexec, "STAREXEC_MAX_MEM=1150", "8 1105920 --timeout 0ms -- x"},
		{starexec, "STAREXEC_WALLCLOCK_LIMIT=10 STAREXEC_CPU_LIMIT=45", "4 unlimited --timeout 9500ms -- x"},
		{starexec, "STAREXEC_WALLCLOCK_LIMIT=10 STAREXEC_CPU_LIMIT=900", "8 unlimited --timeout 9500ms -- x"},
		{starexec, "STAREXEC_WALLCLOCK_LIMIT=10 STAREXEC_CPU_LIMIT=5", "1 unlimited --timeout 4500ms -- x"},
		{starexec, "STAREXEC_CPU_LIMIT=5", "1 unlimited --timeout 4500ms -- x"},
		{"starexec_run_proof", "", "8 unlimited --timeout 0ms --certificate out/proof.out -- x"},
		{slurm, "SLURM_ARRAY_TASK_ID=0 SLURM_ARRAY_TASK_MIN=0 SLURM_ARRAY_TASK_COUNT=4", "unlimited x out --shard 1/4 --jobs 1"},
		{slurm, "SLURM_ARRAY_TASK_ID=4 SLURM_ARRAY_TASK_MIN=1 SLURM_ARRAY_TASK_COUNT=4 SLURM_CPUS_PER_TASK=2", "unlimited x out --shard 4/4 --jobs 2"},
	} {
		command := exec.Command("sh", filepath.Join(bin, c[0]), "x", "out")
		command.Env = append(strings.Fields(c[1]), "PATH="+bin+":"+os.Getenv("PATH"))
		output, err := command.CombinedOutput()
		if got := strings.TrimSpace(string(output)); err != nil || got != c[2] {
			t.Errorf("%s %s: got %q, %v; want %q", c[1], c[0], got, err, c[2])
		}
	}
}
