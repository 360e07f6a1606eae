"""Sending a file to the import widget, in two parts as the browser would."""


def upload(widget, data, name=""):
    data = data.encode() if isinstance(data, str) else data
    for offset, part in ((0, data[:9]), (9, data[9:])):
        request = {"upload": "x", "name": name, "offset": offset, "last": bool(offset)}
        widget._upload._handle_custom_msg(request, [memoryview(part)])
