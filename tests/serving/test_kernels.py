"""What a kernel sends; and the server can stop, whatever became of one that was starting."""

import asyncio

import pytest

from relwidgets.serving.kernels import Kernels, OwnKernel


class StuckParent:
    def __init__(self):
        self.asked, self.answer = asyncio.Event(), asyncio.Future()

    async def fork(self, _arguments):
        self.asked.set()
        return await self.answer


@pytest.mark.parametrize("fate", ["cancelled", "failed"])
def test_a_start_that_never_finished_does_not_hold_up_the_end(tmp_path, fate):
    async def serve():
        kernels = Kernels(kernel_spec_manager=OwnKernel(), connection_dir=str(tmp_path))
        parent = kernels.warm_parent = StuckParent()
        starting = asyncio.create_task(kernels.start())
        await parent.asked.wait()
        if fate == "cancelled":
            starting.cancel()
        else:
            parent.answer.set_exception(RuntimeError("The parent has ended."))
        await asyncio.wait([starting])
        assert starting.cancelled() or "has ended" in str(starting.exception())
        await asyncio.wait_for(kernels.end_all(), 10)
        return kernels.list_kernel_ids()

    assert asyncio.run(serve()) == []


def test_no_widget_is_sent_before_a_page_asks_for_them(tmp_path):
    async def sent(kernel, code):
        kinds = []
        await kernel._client.execute_interactive(
            code, output_hook=lambda message: kinds.append(message["msg_type"]), timeout=60
        )
        return [kind for kind in kinds if kind.startswith("comm") or kind == "error"]

    async def serve():
        kernels = Kernels(kernel_spec_manager=OwnKernel(), connection_dir=str(tmp_path))
        kernel = await kernels.start()
        try:
            before = await sent(kernel, "from ipywidgets import *; (a := Layout()).width = '1px'")
            control = {"comm_id": "1", "target_name": "jupyter.widget.control", "data": {}}
            asking = kernel._client.session.msg("comm_open", control, metadata={"version": "1.0.0"})
            kernel._client.shell_channel.send(asking)
            return before, await sent(kernel, "Layout(); a.width = '2px'")
        finally:
            kernel.disconnect()
            await kernels.end_all()

    assert asyncio.run(serve()) == ([], ["comm_open", "comm_msg"])
