"""Running jobs on other machines. Each function yields a job and its output as it ends, and omits a job that is lost.

Closing the generator cancels the jobs that are left.
"""

import shlex
import subprocess
import time
from collections import defaultdict
from collections.abc import Generator
from pathlib import Path

# A worker writes this last, so output that was cut short is never taken for a result.
END = "; end of job"
# Slurm's default limit on the size of an array.
LARGEST_ARRAY = 1000
POLL_SECONDS = 0.5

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
            is_running = True
            while waiting and is_running:
                time.sleep(POLL_SECONDS)
                is_running = bool(subprocess.check_output(["squeue", "--me", "--noheader", name]))
                for job in sorted(waiting):
                    if (log := Path(f"{job}.out")).exists():
                        output, end, _ = log.read_text(errors="replace").rpartition(END)
                        if end:
                            waiting.remove(job)
                            yield job, output
    finally:
        subprocess.run(["scancel", "--me", name], check=False)


def submit_array(jobs: list[Path], listing: str, solver: list[str], options: list[str]) -> None:
    folder = jobs[0].parent
    (folder / listing).write_text("".join(f"{job.name}\n" for job in jobs))
    script = f'job=$(sed -n "${{SLURM_ARRAY_TASK_ID}}p" {listing}); exec >"$job.out"; {worker_command(solver, "$job")}'
    command = ["sbatch", "--quiet", f"--array=1-{len(jobs)}", f"--job-name={folder.name}", *options]
    subprocess.run([*command, "--wrap", script], cwd=folder, check=True)
