/** Methods whose colours and markers mean the same in the article and in every lesson. */
import type { Method, SolverKind } from "../../js/api/types.js";

/** Those of `orbit` come first. */
export const STYLES = { orders: [0, 4, 1, 2, 5], varied: 7, other: 6, shift: 3, rival: 3 };

/** Order 0 is correction only. */
export function race(orders: number[], np: number, nc: number, kind: SolverKind, step?: number): Method[] {
  return orders.map((order) => ({
    predictor: order === 0 ? { kind: "none" } : { kind: "extrapolation", order },
    np: order === 0 ? 0 : np,
    nc,
    solver: { kind, step },
    style: STYLES.orders[order],
  }));
}
