package memory

import (
	"os"
	"sync"
	"sync/atomic"
	"syscall"
	"unsafe"

	"golang.org/x/sys/unix"
)

// When a mapping is refused, Go prints a trace and exits, and offers no hook. No budget can rule
// that out, since one allocation may be of any size, and a supervising process would double the
// address space that runsolver counts. But the runtime first writes its message to descriptor 2.
// So that descriptor becomes a pipe which holds one write, and thereby stalls the dying thread. A
// relay reads the message, writes the farewell and ends the process. Other messages it passes on.
//
// By then the scheduler and the allocator may be frozen. The relay therefore counts as being in a
// system call throughout, and must neither allocate nor grow its stack.

var (
	farewell   atomic.Pointer[Farewell]
	startRelay sync.Once
	// runtimeStderr keeps the collector from closing descriptor 2.
	runtimeStderr = os.Stderr
)

// OnExhaustion sets the farewell. Its first call replaces os.Stderr, so no other goroutine may be
// using that, and the process must start no children afterwards.
func OnExhaustion(words Farewell) {
	farewell.Store(&words)
	startRelay.Do(func() {
		// If any step fails, the trace is printed as it would have been.
		var pipe [2]int
		stderr, err := unix.FcntlInt(runtimeStderr.Fd(), unix.F_DUPFD_CLOEXEC, 3)
		if err != nil || unix.Pipe2(pipe[:], unix.O_DIRECT|unix.O_CLOEXEC) != nil {
			return
		}
		_, _ = unix.FcntlInt(uintptr(pipe[1]), unix.F_SETPIPE_SZ, packetBytes)
		listening := make(chan struct{})
		go relay(uintptr(pipe[0]), uintptr(stderr), make([]byte, 2*packetBytes), listening)
		<-listening
		os.Stderr = os.NewFile(uintptr(stderr), runtimeStderr.Name())
		_ = unix.Dup3(pipe[1], unix.Stderr, 0)
	})
}

// packetBytes is the most that one read of the pipe returns.
const packetBytes = 4096

//go:linkname entersyscall runtime.entersyscall
func entersyscall()

//go:nosplit
//go:norace
func relay(pipe, stderr uintptr, line []byte, listening chan<- struct{}) {
	close(listening)
	entersyscall()
	for filled := 0; ; {
		n, _, errno := syscall.RawSyscall(syscall.SYS_READ, pipe, uintptr(unsafe.Pointer(&line[filled])), packetBytes)
		if errno != 0 {
			continue
		}
		filled += int(n)
		text := unsafe.String(&line[0], filled)
		// The collector does not always check its mappings, and then dies of a nil pointer.
		dying := contains(text, "SIGSEGV") || contains(text, "fatal error")
		if contains(text, "out of memory") || contains(text, "cannot allocate") || contains(text, "failed to reserve") || dying && refused() {
			words := farewell.Load()
			write(stderr, words.Stderr)
			write(1, words.Stdout)
			_, _, _ = syscall.RawSyscall(syscall.SYS_EXIT_GROUP, uintptr(words.Code), 0, 0)
		}
		if filled >= packetBytes || contains(text, "\n") {
			write(stderr, text)
			filled = 0
		}
	}
}

// refused reports whether a small mapping fails for lack of room. It is for a dying process, which
// need not give it back.
//
//go:nosplit
//go:norace
func refused() bool {
	const probeBytes = 4 << 20
	_, _, errno := syscall.RawSyscall6(syscall.SYS_MMAP, 0, probeBytes, syscall.PROT_READ|syscall.PROT_WRITE, syscall.MAP_PRIVATE|syscall.MAP_ANON, ^uintptr(0), 0)
	return errno == syscall.ENOMEM
}

//go:nosplit
//go:norace
func write(fd uintptr, text string) {
	for len(text) > 0 {
		n, _, errno := syscall.RawSyscall(syscall.SYS_WRITE, fd, uintptr(unsafe.Pointer(unsafe.StringData(text))), uintptr(len(text)))
		if errno == 0 {
			text = text[n:]
		} else if errno != syscall.EINTR {
			return
		}
	}
}

// contains is strings.Contains, which might grow the stack.
//
//go:nosplit
//go:norace
func contains(text, part string) bool {
	for ; len(text) >= len(part); text = text[1:] {
		if text[:len(part)] == part {
			return true
		}
	}
	return false
}
