export { paperSnapshot as standardSnapshot } from "./paperSnapshot.ts";
