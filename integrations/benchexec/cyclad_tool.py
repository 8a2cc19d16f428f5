"""BenchExec's tool-info module for Cyclad."""

from typing import Any

from benchexec import result
from benchexec.tools.template import BaseTool2

_VERDICTS = {"sat": result.RESULT_TRUE_PROP, "unsat": result.RESULT_FALSE_PROP, "unknown": result.RESULT_UNKNOWN}


class Tool(BaseTool2):
    """As for other SMT solvers, `sat` is reported as true and `unsat` as false."""

    def name(self) -> str:
        return "Cyclad"

    def executable(self, tool_locator: Any) -> str:
        return str(tool_locator.find_executable("cyclad", subdir="bin"))

    def version(self, executable: str) -> str:
        return str(self._version_from_tool(executable, line_prefix="cyclad"))

    def cmdline(self, executable: str, options: list[str], task: Any, rlimits: Any) -> list[str]:
        threads = ["--threads", str(rlimits.cpu_cores)] if rlimits.cpu_cores else []
        return [executable, *threads, *options, task.single_input_file]

    def determine_result(self, run: Any) -> str:
        first = next((line for line in run.output if line.strip() not in ("", "success")), "")
        return str(_VERDICTS.get(first.strip(), result.RESULT_ERROR))
