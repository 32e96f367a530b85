import { load } from "./load.js";

export default (await load("pipeline/threads/worker")).runTask;
