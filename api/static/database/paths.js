// Where a parameter set is found: in the service, and on this page.

import { addressOf } from "../shared/address.js";

export const setPath = (label) => `parameter-sets/${encodeURIComponent(label)}`;
export const setAddress = (label) => addressOf("database/sets", { parameter_set: label });
