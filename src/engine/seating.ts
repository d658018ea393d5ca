// Divides the strategies and properties of a run among its lanes. While there are fewer lanes than seats, a lane has
// several seats. With more, each seat has several lanes, and these divide the properties.
import type { Lane } from "./job.js";

export const lanesInUse = (most: number, seats: number, properties: number): number =>
  Math.max(1, Math.min(most, seats * properties));

/** Only the first two start before it is known how many are needed. */
export const lanesWhileReading = ({ index, of }: Lane): number => (index < 2 ? Math.min(2, of) : of);

/** `reserved` are seats that share their lane with no other, if it is not the first. */
export function isSeated({ index, of }: Lane, seat: number, seats: number, reserved: readonly number[] = []): boolean {
  if (of >= seats) return seat === index % seats;
  const isTaken = seat >= of && reserved.includes(seat % of);
  return (isTaken ? 0 : seat % of) === index;
}

export function hasProperty({ index, of }: Lane, property: number, seats: number): boolean {
  const lanesOfSeat = Math.ceil((of - (index % seats)) / seats);
  return property % lanesOfSeat === Math.floor(index / seats);
}
