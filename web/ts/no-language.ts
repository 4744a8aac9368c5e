// Takes the place of CodeMirror's language packages, which its commands import and which weigh 14 KB gzipped.
// The editor has no CodeMirror language, and binds no command that needs more of them than this.

export const getIndentUnit = (): number => 2;

const unused = undefined;
export {
  unused as getIndentation,
  unused as IndentContext,
  unused as indentString,
  unused as indentUnit,
  unused as matchBrackets,
  unused as NodeProp,
  unused as syntaxTree,
};
