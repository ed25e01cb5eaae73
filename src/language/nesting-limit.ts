/**
 * How many braces and square brackets may be open at once. Whatever reads a tree may recurse this deep, which takes
 * well under a JavaScript engine's stack.
 */
export const NESTING_LIMIT = 1000;
