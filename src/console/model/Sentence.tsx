import type { VNode } from "preact";
import { parseTime, signedTime } from "../ui/time.ts";
import { useModel } from "./useModel.ts";

const INSTANT = /\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?Z/g;
const CODE = /`([\w -]+)`/;

/** One of the server's sentences, with names for its mRIDs and its times in the zone that is shown. */
export function Sentence({ text }: { text: string }): VNode {
  const local = (time: string): string => (parseTime(time) === undefined ? time : signedTime(time));
  const parts = useModel().names.inText(text).replace(INSTANT, local).split(CODE);
  return <>{parts.map((part, at) => (at % 2 === 0 ? part : <code key={at}>{part}</code>))}</>;
}
