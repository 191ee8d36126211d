"""BenchExec's tool-info module for adsat. See docs/harnesses.md."""

from benchexec import result
from benchexec.tools.template import BaseTool2

VERDICTS = {
    10: result.RESULT_TRUE_PROP,
    20: result.RESULT_FALSE_PROP,
    0: result.RESULT_UNKNOWN,
}

# adsat may pass --memory by a fifth, and BenchExec kills it at the limit.
MEMORY_SHARE = 0.8


class Tool(BaseTool2):
    """adsat decides clause graphs, QDIMACS and DIMACS files."""

    def name(self) -> str:
        return "adsat"

    def executable(self, tool_locator: BaseTool2.ToolLocator) -> str:
        return tool_locator.find_executable("adsat")

    def version(self, executable: str) -> str:
        return self._version_from_tool(executable, line_prefix="adsat")

    def cmdline(
        self,
        executable: str,
        options: list[str],
        task: BaseTool2.Task,
        rlimits: BaseTool2.ResourceLimits,
    ) -> list[str]:
        limits = []
        if rlimits.memory:
            limits = ["--memory", str(int(rlimits.memory * MEMORY_SHARE))]
        # Of two equal flags the later wins, so a benchmark's options override the limits.
        return [executable, *limits, *options, "--", task.single_input_file]

    def determine_result(self, run: BaseTool2.Run) -> str:
        return VERDICTS.get(run.exit_code.value, result.RESULT_ERROR)
