import iconv from "iconv-lite";
import { SaxesParser, type SaxesTagNS } from "saxes";
import type { Member } from "../../archive/unpack.ts";
import { LineFault } from "../../LineFaults.ts";

const RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";

/** CIM 16 and 17, which are CGMES 2.4.15 and 3.0, with Europe's extensions and the header. Others are vendors' own. */
const STANDARD = /cim16#$|\/CIM100(-European)?#$|cim\.ucaiug\.io\/ns(\/eu)?#$|entsoe\.eu\/CIM\/Schema|\/61970-552\//i;
const TOO_OLD = /CIM-schema-cim(1[0-5])#$/i;

/** Far beyond any real file's, and small enough that a hostile one costs little. */
const LONGEST_RUN_WITHOUT_A_TAG = 1_000_000;
const DEEPEST_NESTING = 30;
const LONGEST_END_TAG = 200;

/** A file that is stored uncompressed arrives whole. */
const PIECE_BYTES = 64 * 1024;

const BYTE_ORDER_MARKS = { efbbbf: "utf8", fffe: "utf16le", feff: "utf16be", "3c00": "utf16le", "003c": "utf16be" };

export interface RdfListener {
  /** `isNew` if the file defines it with `rdf:ID`. Returning false ends the reading. */
  object(type: string, id: string, isNew: boolean, line: number): boolean;
  /** Of the latest object. */
  property(name: string, value: string): void;
  /** The latest object's end tag names another class. It is taken to end the object all the same. */
  misnamedEnd?(line: number): void;
}

/**
 * Streams a CIM/XML file, which is a flat list of objects with their properties. XML of any other kind gives nothing.
 * The parser knows only XML's five built-in entities, and never opens another file.
 */
export async function parseRdf(member: Member, listener: RdfListener): Promise<void> {
  const reader = new RdfReader(member.name, listener);
  let decoder: ReturnType<typeof iconv.getDecoder> | undefined;
  for await (const chunk of member.bytes()) {
    decoder ??= iconv.getDecoder(encodingOf(chunk));
    for (let at = 0; at < chunk.length; at += PIECE_BYTES) {
      if (!reader.write(decoder.write(chunk.subarray(at, at + PIECE_BYTES)))) return;
    }
  }
  reader.write(null);
}

function encodingOf(head: Buffer): string {
  const start = head.toString("hex", 0, 3);
  const marked = Object.entries(BYTE_ORDER_MARKS).find(([mark]) => start.startsWith(mark))?.[1];
  const declared = /^\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)/.exec(head.toString("latin1", 0, 200))?.[1] ?? "";
  // A declaration that can be read as single bytes is wrong if it says UTF-16.
  return marked ?? (iconv.encodingExists(declared) && !/^utf/i.test(declared) ? declared : "utf8");
}

class RdfReader {
  private readonly parser = new SaxesParser({ xmlns: true });
  private readonly isStandard = new Map<string, boolean>();
  private readonly propertyNames = new Map<string, string>();
  private readonly file: string;
  private readonly listener: RdfListener;
  private depth = 0;
  private isDone = false;
  private hasDoctype = false;
  private lastTagAt = 0;
  private written = 0;
  /** The end of what has been written. */
  private recent = "";
  /** The object that is being read, for messages. */
  private within: string | null = null;
  private text = "";

  constructor(file: string, listener: RdfListener) {
    this.file = file;
    this.listener = listener;
    const gather = (text: string): void => {
      if (this.depth === 3) this.text += text;
    };
    this.parser.on("text", gather);
    this.parser.on("cdata", gather);
    this.parser.on("doctype", () => (this.hasDoctype = true));
    this.parser.on("opentag", (tag) => this.open(tag));
    this.parser.on("closetag", (tag) => this.close(tag));
    this.parser.on("error", ({ message }) => {
      if (!this.isDone)
        throw this.fault(`the XML is damaged or cut short: ${message.replace(/^[\d:]+ |\.$/g, "").slice(0, 200)}`);
    });
  }

  /** Null ends the file. Returns whether more is wanted. */
  write(text: string | null): boolean {
    // Blank lines before the declaration are a common slip, and harm nothing.
    const piece = this.written === 0 ? (text?.trimStart() ?? null) : text;
    this.recent = this.recent.slice(-LONGEST_END_TAG) + (piece ?? "");
    this.written += piece?.length ?? 0;
    this.parser.write(piece);
    if (!this.isDone && this.written - this.lastTagAt > LONGEST_RUN_WITHOUT_A_TAG) {
      throw this.fault(`more than ${LONGEST_RUN_WITHOUT_A_TAG} characters pass without a tag`);
    }
    return !this.isDone;
  }

  private open(tag: SaxesTagNS): void {
    this.lastTagAt = this.written;
    if (this.isDone) return;
    if (++this.depth > DEEPEST_NESTING) throw this.fault("the XML is nested too deeply");
    if (this.depth === 1) this.openRoot(tag);
    else if (this.depth === 2) this.openObject(tag);
    else if (this.depth === 3) this.text = "";
  }

  private openRoot({ uri, local, ns }: SaxesTagNS): void {
    this.isDone = local !== "RDF";
    if (this.isDone) return;
    if (uri !== RDF) throw this.fault(`the namespace of RDF is not ${RDF}`);
    if (this.hasDoctype)
      throw this.fault("the file has a DOCTYPE, which CGMES never has, and whose entities are not read");
    const old = Object.values(ns).flatMap((namespace) => TOO_OLD.exec(namespace)?.[1] ?? []);
    if (old.length > 0) throw this.fault(`the file is of CIM ${old[0]}. Export it as CGMES 2.4.15 or 3.0`);
    if (Object.hasOwn(ns, "cim") && !STANDARD.test(ns.cim)) {
      throw this.fault("the namespace cim is not that of CGMES 2.4.15 or 3.0");
    }
  }

  private openObject(tag: SaxesTagNS): void {
    if (tag.local === "DifferenceModel") {
      throw this.fault("the file only holds changes to another model. Export the whole model");
    }
    const [own, about] = [rdfAttribute(tag, "ID"), rdfAttribute(tag, "about")];
    const id = idIn(own ?? about ?? "");
    const isStandard = this.inStandard(tag);
    if (id === "" && isStandard && tag.local !== "FullModel")
      throw this.fault(`this ${tag.local} has neither rdf:ID nor rdf:about`);
    this.within = `${tag.local} ${id}`;
    this.isDone = !this.listener.object(isStandard ? tag.local : tag.name, id, own !== undefined, this.parser.line);
  }

  private close(tag: SaxesTagNS): void {
    const depth = this.depth--;
    if (this.isDone) return;
    if (depth === 2) this.closeObject(tag);
    if (depth !== 3 || !this.inStandard(tag)) return;
    const resource = rdfAttribute(tag, "resource");
    const value = resource === undefined ? this.text.trim() : idIn(resource);
    if (value !== "") this.listener.property(this.propertyName(tag.local), value);
  }

  /**
   * A file in which an object's class was changed by hand may end it under its old name, which is not XML but leaves no
   * doubt. The parser compares the names after this call, so renaming the tag lets it go on.
   */
  private closeObject(tag: SaxesTagNS): void {
    const end = this.parser.position - (this.written - this.recent.length);
    const name = this.recent.slice(this.recent.lastIndexOf("</", end - 1) + 2, end - 1);
    if (tag.isSelfClosing || name.trim() === tag.name) {
      this.within = null;
    } else if (name.startsWith(`${tag.prefix}:`) && /^\w+:[A-Z]\w+$/.test(name)) {
      tag.name = name;
      this.within = null;
      this.listener.misnamedEnd?.(this.parser.line);
    }
  }

  /** One string for each name, however many objects have the property. */
  private propertyName(local: string): string {
    const name = this.propertyNames.get(local) ?? local.slice(local.indexOf(".") + 1);
    this.propertyNames.set(local, name);
    return name;
  }

  private inStandard({ uri }: SaxesTagNS): boolean {
    const known = this.isStandard.get(uri) ?? STANDARD.test(uri);
    this.isStandard.set(uri, known);
    return known;
  }

  private fault(message: string): LineFault {
    const where = this.within === null ? "" : `in ${this.within.replace(/\s/g, " ").slice(0, 120)}, `;
    return new LineFault({ file: this.file, line: this.parser.line }, `${where}${message}.`);
  }
}

function rdfAttribute({ attributes }: SaxesTagNS, name: string): string | undefined {
  for (const key in attributes) {
    const { uri, local, value } = attributes[key];
    if (local === name && uri === RDF) return value;
  }
  return undefined;
}

/** One object is `_a1` where it is defined, and `#_a1` or `urn:uuid:a1` where it is named. */
function idIn(reference: string): string {
  return reference.slice(reference.lastIndexOf("#") + 1).replace(/^(urn:uuid:)?_?/, "");
}
