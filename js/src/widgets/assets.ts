/** Never displayed: its model carries BokehJS and the stylesheet, and watches the connection. */
import type { InitializeProps } from "@anywidget/types";
import { showBanners } from "../connection/banner";
import { reviveLateWidgets } from "../connection/late";
import type { Manager } from "../connection/manager";
import { watch } from "../connection/watch";
import { linkOf } from "../shared/link";

function initialize({ model }: InitializeProps): void {
  const manager = model.widget_manager as unknown as Manager;
  if (!manager.kernel || !manager.restored) return; // a host that is not Jupyter's, or a saved page
  reviveLateWidgets(manager);
  const link = linkOf(model);
  showBanners(link, manager);
  watch(link, manager, manager.kernel);
}

export default { initialize };
