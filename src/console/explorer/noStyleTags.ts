/**
 * Takes the place of react-style-singleton, through which GraphiQL's dialogs add a <style> tag that the content
 * security policy forbids. The tag only stops the page from scrolling, which this page never does.
 */
export function styleSingleton(): () => null {
  return () => null;
}
