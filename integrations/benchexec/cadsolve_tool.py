"""BenchExec's tool-info module for cadsolve."""

import re

from benchexec import result
from benchexec.tools.template import BaseTool2

ANSWERS = {"sat": result.RESULT_TRUE_PROP, "unsat": result.RESULT_FALSE_PROP, "unknown": result.RESULT_UNKNOWN}
# Blank lines, replies to other commands, and standard error, which BenchExec mixes in: `--stats` and warnings.
NO_ANSWER = re.compile(r"|success|unsupported|;.*|cadsolve: warning: .*")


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
        """The first line that says anything is the answer. BenchExec adds the signal or exit code to an error."""
        silence = "unknown" if run.exit_code.value == 0 else ""
        first = next((line.strip() for line in run.output if not NO_ANSWER.fullmatch(line.strip())), silence)
        return str(ANSWERS.get(first, result.RESULT_ERROR))

    def get_value_from_output(self, output: BaseTool2.RunOutput, identifier: str) -> str | None:
        """A figure of `--stats`, such as `ticks` or `decided by`."""
        prefix = f"; {identifier}: "
        return next((line.removeprefix(prefix).strip() for line in output if line.startswith(prefix)), None)
