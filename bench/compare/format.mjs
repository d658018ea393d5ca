// Numbers as the tables show them.
export const count = (value) => Math.round(value).toLocaleString("en-US");
const rounded = (value) => (value >= 100 ? count(value) : value.toPrecision(value < 0.1 ? 2 : 3));
export const seconds = (value) => `${rounded(value)} s`;
export const ratio = (value) => (Number.isFinite(value) ? `${rounded(value)}×` : "not measured");
