"""SSH servers and a one-node Slurm, each on loopback and with its files in a temporary folder."""

import getpass
import os
import socket
import subprocess
import tempfile
import time
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

import psutil
import pytest


def wait_until(condition, seconds=90):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(0.05)


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as server:
        return server.getsockname()[1]


def is_listening(port):
    with socket.socket() as client:
        return client.connect_ex(("127.0.0.1", port)) == 0


def kill_tree(pid):
    with suppress(psutil.NoSuchProcess):
        root = psutil.Process(pid)
        for process in [root, *root.children(recursive=True)]:
            with suppress(psutil.NoSuchProcess):
                process.kill()


@contextmanager
def daemon(*command):
    with subprocess.Popen(command, stdin=subprocess.DEVNULL) as process:
        try:
            yield process
        finally:
            kill_tree(process.pid)


@pytest.fixture
def hosts(tmp_path):
    """The runner's flags for the hosts `one` and `two`, and the process of each server."""
    key, client = tmp_path / "key", tmp_path / "ssh_config"
    subprocess.run(["ssh-keygen", "-q", "-t", "ed25519", "-N", "", "-f", key], check=True)
    if os.geteuid() == 0:
        os.makedirs("/run/sshd", exist_ok=True)
    servers, entries = {}, []
    with ExitStack() as stack:
        for name in ["one", "two"]:
            port, home = free_port(), tmp_path / name
            home.mkdir()
            (home / "sshd_config").write_text(
                f"ListenAddress 127.0.0.1:{port}\nHostKey {key}\nAuthorizedKeysFile {key}.pub\nStrictModes no\n"
                f"AuthenticationMethods publickey\nPidFile none\nLogLevel ERROR\nSetEnv HOME={home} WORKER={name}\n"
                'ForceCommand cd && eval "$SSH_ORIGINAL_COMMAND"\n'
            )
            servers[name] = stack.enter_context(daemon("/usr/sbin/sshd", "-D", "-e", "-f", home / "sshd_config"))
            entries.append(f"Host {name}\nHostName 127.0.0.1\nPort {port}\n")
            wait_until(lambda port=port: is_listening(port))
        (tmp_path / "known").write_text(f"* {Path(f'{key}.pub').read_text()}")
        shared = (
            f"IdentityFile {key}\nUserKnownHostsFile {tmp_path}/known\nBatchMode yes\nKexAlgorithms curve25519-sha256\n"
        )
        client.write_text(shared + "".join(entries))
        yield ["--hosts", "1/one,1/two", "--ssh", f"ssh -F {client}"], servers


@pytest.fixture(scope="session")
def slurm():
    """The runner's flags."""
    user, host = getpass.getuser(), socket.gethostname().split(".")[0]
    # Slurm listens either everywhere or on the address of the host's name.
    if not (address := socket.gethostbyname(host)).startswith("127."):
        pytest.skip("the name of this host is not a loopback address")
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        # munged wants its socket to be reachable by all.
        folder.chmod(0o755)
        subprocess.run(["/usr/sbin/mungekey", "--keyfile", folder / "key"], check=True)
        files = [f"--{name}-file={folder}/{name}" for name in ["key", "pid", "seed"]]
        stack.enter_context(daemon("/usr/sbin/munged", "--foreground", f"--socket={folder}/munge", *files))
        wait_until((folder / "munge").exists)
        (folder / "slurm.conf").write_text(
            f"""ClusterName=test
SlurmctldHost={host}({address})
SlurmctldPort={free_port()}
SlurmdPort={free_port()}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser={user}
SlurmdUser={user}
AuthInfo=socket={folder}/munge
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
MailProg=/bin/true
ProctrackType=proctrack/linuxproc
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
NodeName={host} NodeAddr={address} CPUs=4
PartitionName=all Nodes=ALL Default=YES
"""
        )
        stack.enter_context(pytest.MonkeyPatch.context()).setenv("SLURM_CONF", str(folder / "slurm.conf"))
        stack.enter_context(daemon("/usr/sbin/slurmctld", "-D"))
        stack.enter_context(daemon("/usr/sbin/slurmd", "-D"))
        wait_until(lambda: b"idle\n" in subprocess.run(["sinfo", "-h", "-o", "%t"], capture_output=True).stdout)
        yield ["--slurm"]
