/** Never displayed: its model carries BokehJS and the stylesheet for the other widgets. */
export default { initialize(): void {} };
