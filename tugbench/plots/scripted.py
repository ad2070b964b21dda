"""A widget with a script of its own, which still works if that script loads late."""

from typing import Any
from uuid import uuid4

import anywidget
import traitlets

# anywidget allows a script two seconds to load. On a slow or busy page it then drops every
# message to that widget, for good. So each script calls recoverIfLate(model) as it renders.
RECOVERY_JS = """
async function recoverIfLate(model) {
  const whole = await model.widget_manager?.get_model?.(model.get("widget_id"));
  if (!whole?.comm || !whole._handle_comm_msg) return;
  whole.tugbenchRecovery ??= whole._handle_comm_msg({ content: { data: {} } }).catch(() => {
    const plainModel = Object.getPrototypeOf(Object.getPrototypeOf(whole));
    whole.comm.on_msg(plainModel._handle_comm_msg.bind(whole));
    whole.comm.send({ method: "request_state" }, {});
  });
  await whole.tugbenchRecovery;
}
"""


class Scripted(anywidget.AnyWidget):
    widget_id = traitlets.Unicode().tag(sync=True)

    def __init__(self, **traits: Any) -> None:
        made = uuid4().hex
        super().__init__(model_id=made, widget_id=made, **traits)
