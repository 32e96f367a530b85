import { load } from "./load.js";

export default (await load("pipeline/worker")).runTask;
