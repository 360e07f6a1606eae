/** Notices that the connection or the kernel has gone, and mends the connection when it can. */
import type { Kernel } from "@jupyterlab/services";
import type { Link } from "../shared/link";
import { type Manager, modelsOf } from "./manager";
import { protect, resend } from "./resend";

const [TICK, PATIENCE] = [1500, 4000];
const ENDINGS = ["dead", "restarting", "autorestarting", "terminating"];

/** The kernel's state, or "gone"; "silent" if no server is there; "slow" if none answers in time. */
async function askServer({ id, serverSettings }: Kernel.IKernelConnection): Promise<string> {
  const { baseUrl, token } = serverSettings;
  try {
    const reply = await fetch(`${baseUrl}api/kernels/${id}`, {
      cache: "no-store",
      headers: token ? { Authorization: `token ${token}` } : {},
      signal: AbortSignal.timeout(PATIENCE),
    });
    // A server that has started again may no longer know our login.
    if (reply.redirected || [403, 404].includes(reply.status)) return "gone";
    return reply.ok ? (await reply.json()).execution_state : "silent";
  } catch (error) {
    return (error as Error).name === "TimeoutError" ? "slow" : "silent";
  }
}

export function watch(link: Link, manager: Manager, kernel: Kernel.IKernelConnection): void {
  const unanswered = new Map<string, number>(); // when each was sent
  let broken = false;
  let idleChecks = 0;

  const change = (state: Link["state"]) => state !== link.state && link.change(state);
  function forgetMessages(): void {
    unanswered.clear();
    link.waiting = false;
  }
  function end(): void {
    link.kernelEnded = true;
    forgetMessages();
    if (link.state === "up") change("ended");
  }

  kernel.anyMessage.connect((_, { msg, direction }) => {
    if (link.kernelEnded) return;
    const { execution_state: state } = msg.content as { execution_state?: string };
    if (direction === "send" && msg.header.msg_type === "comm_msg") {
      unanswered.set(msg.header.msg_id, Date.now());
    } else if (state === "idle" && "msg_id" in msg.parent_header) {
      unanswered.delete(msg.parent_header.msg_id);
    }
    link.waiting = unanswered.size > 0;
  });
  kernel.statusChanged.connect((_, status) => ENDINGS.includes(status) && end());
  kernel.disposed.connect(end);
  kernel.connectionStatusChanged.connect(async (_, status) => {
    if (status === "connected" || link.kernelEnded) return;
    broken = true;
    for (const model of await modelsOf(manager)) protect(model);
  });
  manager.restored?.connect(async () => {
    if (!broken || link.kernelEnded) return;
    // Jupyter gives a dead kernel's id to an empty one, and we may not have heard.
    const { content } = await kernel.requestCommInfo({ target_name: "jupyter.widget" });
    const alive = "comms" in content && Object.keys(content.comms).length > 0;
    if (!alive) return end();
    const models = await modelsOf(manager);
    broken = false;
    forgetMessages();
    for (const model of models) resend(model);
    link.change("up");
  });

  async function check(): Promise<void> {
    const overdue = [...unanswered.values()].some((sent) => Date.now() - sent > TICK);
    if (link.state === "up" && !broken && !overdue) return;
    const said = await askServer(kernel);
    if (said === "slow" && link.kernelEnded) return; // a busy server has not stopped
    if (said === "silent" || said === "slow") return void change("unreachable");
    if (link.kernelEnded || said === "gone" || said === "dead") {
      end();
      return void change("ended");
    }
    // An idle kernel that owes an answer never got the question, though the socket seems open.
    idleChecks = overdue && said === "idle" ? idleChecks + 1 : 0;
    if (kernel.connectionStatus !== "connected" && broken) change("unreachable");
    else if (!broken) change("up");
    if (idleChecks > 2 || (broken && kernel.connectionStatus !== "connected" && said !== "busy")) {
      idleChecks = 0;
      const reconnected = kernel.reconnect().catch(() => undefined);
      await Promise.race([reconnected, new Promise((done) => setTimeout(done, 2 * PATIENCE))]);
    }
  }

  async function keepChecking(): Promise<void> {
    await check();
    // After the end there is nothing to wait for, unless an app could still be restored.
    const restorable = [...link.rescues].some(({ node, restore }) => restore && node.isConnected);
    if (!link.kernelEnded || restorable) setTimeout(keepChecking, TICK);
  }
  setTimeout(keepChecking, TICK);
}
