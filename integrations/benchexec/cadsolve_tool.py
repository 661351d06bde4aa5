"""BenchExec's tool-info module for cadsolve."""

from benchexec import result
from benchexec.tools.template import BaseTool2

ANSWERS = {"sat": result.RESULT_TRUE_PROP, "unsat": result.RESULT_FALSE_PROP, "unknown": result.RESULT_UNKNOWN}


class Tool(BaseTool2):
    """As for BenchExec's other SMT solvers, `true` stands for sat and `false` for unsat."""

    def name(self) -> str:
        return "cadsolve"

    def executable(self, tool_locator: BaseTool2.ToolLocator) -> str:
        return str(tool_locator.find_executable("cadsolve", subdir="bin"))

    def version(self, executable: str) -> str:
        return str(self._version_from_tool(executable, line_prefix="cadsolve"))

    def cmdline(
        self, executable: str, options: list[str], task: BaseTool2.Task, rlimits: BaseTool2.ResourceLimits
    ) -> list[str]:
        return [executable, *options, task.single_input_file]

    def determine_result(self, run: BaseTool2.Run) -> str:
        """By the competition's rule, the answer is the first line that is not `success`; `--stats` writes comments."""
        first = next((line.strip() for line in run.output if not line.startswith(("success", ";"))), "")
        return str(ANSWERS.get(first, result.RESULT_ERROR))

    def get_value_from_output(self, output: BaseTool2.RunOutput, identifier: str) -> str | None:
        """A figure of `--stats`, such as `ticks` or `decided by`."""
        prefix = f"; {identifier}: "
        return next((line.removeprefix(prefix).strip() for line in output if line.startswith(prefix)), None)
