"""The Jupyter kernel: ipykernel in front of a Lua process that runs worker.lua.

`kiku kernel install` copies this file beside a kernel.json, which gives the command of that
process in KIKU_WORKER. Jupyter interrupts the whole process group, so Lua gets the signal itself.
"""

import codecs
import json
import os
import re
import select
import signal
import subprocess
import time
import uuid

from ipykernel.kernelapp import IPKernelApp
from ipykernel.kernelbase import Kernel

BATCH_SECONDS = 0.02  # Jupyter drops output that comes as a flood of small messages


class WorkerEnded(Exception):
    pass


class Worker:
    def __init__(self):
        self.marker = "\x1e" + uuid.uuid4().hex
        command = json.loads(os.environ["KIKU_WORKER"])
        reading, writing = os.pipe()
        self.requests = os.fdopen(writing, "wb")
        try:
            self.process = subprocess.Popen(
                command,
                stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE,
                stderr=subprocess.PIPE,
                pass_fds=[reading],
                env=dict(os.environ, KIKU_REQUESTS=f"/dev/fd/{reading}", KIKU_MARKER=self.marker),
            )
        except OSError as error:
            raise WorkerEnded(f"Cannot start {command[0]}: {error.strerror}. Run `kiku kernel install` again.")
        finally:
            os.close(reading)
        decoder = codecs.getincrementaldecoder("utf-8")
        self.decoders = {pipe: decoder("replace") for pipe in (self.process.stdout, self.process.stderr)}
        self.pending = ""

    def read(self, pipe):
        """The text that is waiting in a pipe, or None at its end."""
        if not select.select([pipe], [], [], 0)[0]:
            return ""
        data = os.read(pipe.fileno(), 1 << 16)
        return self.decoders[pipe].decode(data) if data else None

    def take_messages(self):
        """Splits what has come into printed text and messages, and keeps an unfinished message."""
        while True:
            printed, found, rest = self.pending.partition(self.marker)
            line, ended, after = rest.partition("\n")
            start = printed.rfind(self.marker[0])
            if not found and start >= 0 and self.marker.startswith(printed[start:]):
                printed = printed[:start]
            self.pending = after if ended else self.pending[len(printed) :]
            if printed:
                yield {"stdout": printed}
            if not ended:
                return
            yield json.loads(line)

    def ask(self, kind, code, number, on_output):
        """Sends a request, passes on what it prints and shows, and returns its reply."""
        data = code.encode("utf-8", "replace")
        try:
            self.requests.write(f"{kind} {number} {len(data)}\n".encode() + data)
            self.requests.flush()
        except BrokenPipeError:
            pass  # reading finds out why
        while True:
            select.select(list(self.decoders), [], [], 1)
            if not self.pending:
                time.sleep(BATCH_SECONDS)
            ended = self.process.poll() is not None
            output, errors = self.read(self.process.stdout), self.read(self.process.stderr)
            if errors:
                on_output({"stderr": errors})
            self.pending += output or ""
            for message in self.take_messages():
                if "done" in message:
                    return message
                on_output(message)
            if ended and not output and not errors:
                raise WorkerEnded(f"Lua ended with status {self.process.returncode}, and its variables are lost.")

    def stop(self):
        self.process.kill()
        self.process.wait()


class KikuKernel(Kernel):
    implementation = "kiku"
    implementation_version = os.environ.get("KIKU_VERSION", "")
    banner = "kiku: geometry engines in Lua. Type help() for help."
    language_info = {
        "name": "lua",
        "version": os.environ.get("KIKU_LUA_VERSION", ""),
        "mimetype": "text/x-lua",
        "file_extension": ".lua",
    }
    worker = None

    def pre_handler_hook(self):
        """Leaves interrupts to Lua, where ipykernel would raise KeyboardInterrupt."""
        self.saved_sigint_handler = signal.signal(signal.SIGINT, lambda *_: None)

    def ask(self, kind, code, on_output=lambda message: None):
        try:
            self.worker = self.worker or Worker()
            return self.worker.ask(kind, code, self.execution_count, on_output)
        except WorkerEnded as error:
            self.worker = None
            return {"error": {"message": str(error), "trace": []}}

    def publish(self, message):
        ((kind, content),) = message.items()
        if kind == "result":
            kind, content = "execute_result", {"data": content, "metadata": {}, "execution_count": self.execution_count}
        elif kind == "display":
            kind, content = "display_data", {"data": content, "metadata": {}}
        else:
            kind, content = "stream", {"name": kind, "text": content}
        self.send_response(self.iopub_socket, kind, content)

    def do_execute(self, code, silent, store_history=True, user_expressions=None, allow_stdin=False):
        error = self.ask("execute", code, (lambda message: None) if silent else self.publish).get("error")
        if not error:
            return {"status": "ok", "execution_count": self.execution_count, "payload": [], "user_expressions": {}}
        content = {
            "ename": "KeyboardInterrupt" if error["message"] == "interrupted" else "LuaError",
            "evalue": error["message"],
            "traceback": [error["message"]] + ["  " + line for line in error["trace"]],
        }
        if not silent:
            self.send_response(self.iopub_socket, "error", content)
        return {"status": "error", "execution_count": self.execution_count, **content}

    def do_complete(self, code, cursor_pos):
        reply = self.ask("complete", code[:cursor_pos])
        return {
            "status": "ok",
            "matches": reply.get("words", []),
            "cursor_start": cursor_pos - len(reply.get("start", "")),
            "cursor_end": cursor_pos,
            "metadata": {},
        }

    def do_inspect(self, code, cursor_pos, detail_level=0, omit_sections=()):
        text = self.ask("inspect", code[:cursor_pos] + re.match(r"\w*", code[cursor_pos:])[0]).get("help")
        return {"status": "ok", "found": bool(text), "data": {"text/plain": text} if text else {}, "metadata": {}}

    def do_is_complete(self, code):
        status = self.ask("status", code).get("status", "unknown")
        return {"status": status, "indent": "  "} if status == "incomplete" else {"status": status}

    def do_shutdown(self, restart):
        if self.worker:
            self.worker.stop()
        return {"status": "ok", "restart": restart}


if __name__ == "__main__":
    IPKernelApp.launch_instance(kernel_class=KikuKernel)
