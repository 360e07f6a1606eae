"""The server can stop, whatever became of a kernel that was starting."""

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
