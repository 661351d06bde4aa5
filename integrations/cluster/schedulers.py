"""Running jobs on other machines. Each function yields a job and its output as it ends, and omits a job that is lost.

Closing the generator cancels the jobs that are left.
"""

import os
import shlex
import subprocess
import sys
import time
from collections import defaultdict
from collections.abc import Generator
from pathlib import Path

# A worker writes this last, so output that was cut short is never taken for a result.
END = "; end of job"
# Slurm's default limit on the size of an array.
LARGEST_ARRAY = 1000
# Results are read from files, which costs Slurm nothing.
FILE_POLL_SECONDS = 0.5
# Slurm's manual asks programs to call squeue as little as they can, and we need it only to learn of jobs that died.
# The pause doubles from the first to the longest, so a short round asks never and a long one once a minute.
FIRST_QUEUE_PAUSE = 10.0
LONGEST_QUEUE_PAUSE = 60.0

Outputs = Generator[tuple[Path, str], None, None]


def worker_command(solver: list[str], file: str) -> str:
    """Exit code 1 only reports error replies; a higher one means that the solver died."""
    return f"{shlex.join(solver)} {file}; test $? -le 1 && echo '{END}'"


def by_parallel(jobs: list[Path], solver: list[str], tries: int, options: list[str]) -> Outputs:
    """GNU parallel copies each file to its host, and tries a failed job again on another."""
    folder = jobs[0].parent
    (folder / "jobs").write_text("".join(f"{job.name}\n" for job in jobs))
    command = ["parallel", "--tag", f"--retries={tries}", "--transferfile={}", "--cleanup", "--workdir=..."]
    # Nothing is copied for the host ':', which is this machine without SSH.
    find_file = f"test -e {{}} || cd {shlex.quote(str(folder))}"
    command += [*options, "--arg-file=jobs", f"{find_file}; {worker_command(solver, '{}')}"]
    with subprocess.Popen(command, cwd=folder, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE) as process:
        try:
            outputs: dict[str, str] = defaultdict(str)
            for line in process.stdout or []:
                name, _, text = line.decode(errors="replace").partition("\t")
                if text.rstrip() == END:
                    yield folder / name, outputs.pop(name, "")
                else:
                    outputs[name] += text
        finally:
            process.terminate()


def by_slurm(jobs: list[Path], solver: list[str], tries: int, options: list[str]) -> Outputs:
    """The jobs' folder must be visible on the nodes. Those that end without a result are submitted again."""
    name, waiting = f"--name={jobs[0].parent.name}", set(jobs)
    try:
        for attempt in range(tries):
            queue = sorted(waiting)
            for start in range(0, len(queue), LARGEST_ARRAY):
                submit_array(queue[start : start + LARGEST_ARRAY], f"jobs-{attempt}-{start}", solver, options)
            yield from results(waiting, name)
    finally:
        subprocess.run(["scancel", "--me", name], env=without_filters(), check=False)


def results(waiting: set[Path], name: str) -> Outputs:
    """Takes each job out of `waiting` as it ends, until none is left or Slurm says that none runs."""
    pause = FIRST_QUEUE_PAUSE
    next_question, has_drained = time.monotonic() + pause, False
    while waiting and not has_drained:
        time.sleep(FILE_POLL_SECONDS)
        # The queue comes before the files, or a job that ends between the two would count as lost.
        if time.monotonic() >= next_question:
            has_drained = is_queue_empty(name)
            pause = min(2 * pause, LONGEST_QUEUE_PAUSE)
            next_question = time.monotonic() + pause
        for job in sorted(waiting):
            if (output := finished_output(job)) is not None:
                waiting.remove(job)
                yield job, output


def finished_output(job: Path) -> str | None:
    try:
        output, end, _ = Path(f"{job}.out").read_text(errors="replace").rpartition(END)
    except OSError:
        # The job has not started, or the network's file system is away for a moment.
        return None
    return output if end else None


def is_queue_empty(name: str) -> bool:
    """A controller that is busy or restarting does not answer, while the jobs run on. So a failure is a no."""
    # Without --all, jobs in hidden partitions are not listed.
    command = ["squeue", "--me", "--all", "--noheader", "--format=%i", name]
    try:
        return not subprocess.check_output(command, env=without_filters(), timeout=LONGEST_QUEUE_PAUSE).strip()
    except subprocess.SubprocessError as error:
        print(f"spread: still waiting for the jobs: {error}", file=sys.stderr)
        return False


def without_filters() -> dict[str, str]:
    """A user's defaults, such as SQUEUE_STATES=all or SCANCEL_PARTITION, would change which jobs the commands see."""
    return {key: value for key, value in os.environ.items() if not key.startswith(("SQUEUE_", "SCANCEL_"))}


def submit_array(jobs: list[Path], listing: str, solver: list[str], options: list[str]) -> None:
    folder = jobs[0].parent
    (folder / listing).write_text("".join(f"{job.name}\n" for job in jobs))
    script = f'job=$(sed -n "${{SLURM_ARRAY_TASK_ID}}p" {listing}); exec >"$job.out"; {worker_command(solver, "$job")}'
    command = ["sbatch", "--quiet", f"--array=1-{len(jobs)}", f"--job-name={folder.name}", *options]
    subprocess.run([*command, "--wrap", script], cwd=folder, check=True)
