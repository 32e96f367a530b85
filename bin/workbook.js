import { load } from "./load.js";

await (await load("formats/tables/convertWorkbook")).convertWorkbook(process.argv[2]);
