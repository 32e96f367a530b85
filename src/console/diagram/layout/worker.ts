import { layOut } from "./layOut.ts";

addEventListener("message", ({ data }: MessageEvent<Parameters<typeof layOut>>) => postMessage(layOut(...data)));
