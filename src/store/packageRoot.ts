/** The folder that holds package.json. It is the same two steps up from src/store and from dist/store. */
export const PACKAGE_ROOT = new URL("../../", import.meta.url);
