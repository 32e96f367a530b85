/** A CGMES model may be several files. Each table is one. */
export type Role = "model" | "sensors" | "readings";
export type Files = Readonly<Record<Role, readonly File[]>>;

export const NO_FILES: Files = { model: [], sensors: [], readings: [] };

const CGMES = /\.(xml|rdf|zip)(\.gz)?$/i;
const OTHER_MODEL = /\.(m|raw|json)(\.gz)?$/i;
const TABLE = /\.(csv|tsv|txt|xlsx)(\.gz)?$/i;

/** Of a folder's files, those that make up its model. The rest, such as notes and pictures, need not be sent. */
export function modelAmong(files: readonly File[]): readonly File[] {
  const cgmes = files.filter(({ name }) => CGMES.test(name));
  return cgmes.length > 0 ? cgmes : files.filter(({ name }) => OTHER_MODEL.test(name));
}

/** Gives each of several files its role by its name. The server recognises formats by content, and says if one is wrong. */
export function sortFiles(dropped: readonly File[], known: Files): Files {
  const model = modelAmong(dropped);
  const others = dropped.filter((file) => !model.includes(file)).sort((one, other) => one.size - other.size);
  const named = (pattern: RegExp, except?: File): File | undefined =>
    others.find((file) => file !== except && pattern.test(file.name));
  const readings = named(/reading|scan|value|measurement/i);
  const sensors = named(/sensor|meter/i, readings);
  // Of two tables, the smaller is the list of sensors.
  const unnamed = others.filter(
    (file) => file !== sensors && file !== readings && TABLE.test(file.name) && !/^read.?me/i.test(file.name),
  );
  const table = (found: File | undefined, before: readonly File[]): readonly File[] =>
    found ? [found] : before.length > 0 ? before : unnamed.splice(0, 1);
  return {
    model: model.length > 0 ? model : known.model,
    sensors: table(sensors, known.sensors),
    readings: table(readings, known.readings),
  };
}

/** The files of a drop, with all that any folders in it hold. */
export async function filesDropped({ items }: DataTransfer): Promise<File[]> {
  // A drop's items can be read only until its event has been handled.
  const dropped = Array.from(items, (item) => ({ entry: item.webkitGetAsEntry(), file: item.getAsFile() }));
  const found = dropped.map(({ entry, file }) =>
    entry?.isDirectory ? filesIn(entry) : Promise.resolve(file ? [file] : []),
  );
  return (await Promise.all(found)).flat();
}

async function filesIn(entry: FileSystemEntry): Promise<File[]> {
  if (entry.name.startsWith(".")) return [];
  if (entry.isFile)
    return [await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject))];
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const files: File[] = [];
  // A folder is listed in batches, and the last is empty.
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (batch.length === 0) return files;
    files.push(...(await Promise.all(batch.map(filesIn))).flat());
  }
}

/** A name for a grid from its model: that of its folder, or what its files' names begin with. */
export function gridIdFor(model: readonly File[]): string {
  const [first = "", ...others] = model.map(
    ({ name, webkitRelativePath }) => webkitRelativePath.split("/")[0] || name.replace(/\.\w+(\.gz)?$/, ""),
  );
  const shared = others.reduce(
    (length, name) => [...Array(length).keys()].find((at) => name[at] !== first[at]) ?? length,
    first.length,
  );
  return first.slice(0, shared).replace(/[\W_]+$/, "");
}
