import { GridtruthError } from "../grid/errors.ts";

/** Takes a server's address with or without its `/graphql`. */
export function endpointOf(address: string | URL): URL {
  const url = URL.canParse(String(address)) ? new URL(address) : null;
  if (!url || !["http:", "https:"].includes(url.protocol) || url.username !== "" || url.password !== "") {
    throw new GridtruthError(
      "BAD_USER_INPUT",
      "Give an address such as http://127.0.0.1:4000, without a user or password.",
    );
  }
  url.pathname = url.pathname.replace(/(\/graphql)?\/*$/, "/graphql");
  return url;
}
