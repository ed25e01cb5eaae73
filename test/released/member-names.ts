import ts from 'typescript';
import { createProgram } from '../support/scratch.js';

/** The string keys of an object and of its prototypes, up to those that every object or function has. */
export function namesAtRunTime(object) {
  if (object === Object.prototype || object === Function.prototype) return [];
  const builtIn = typeof object === 'function' ? ['length', 'name', 'prototype'] : ['constructor'];
  const own = Object.getOwnPropertyNames(object).filter((name) => !builtIn.includes(name));
  return [...new Set([...own, ...namesAtRunTime(Object.getPrototypeOf(object))])].sort();
}

/** Gives a function that lists the members of a class that one of these files exports, whatever their visibility. */
export function declaredNames(paths) {
  const program = createProgram(paths);
  const checker = program.getTypeChecker();
  const namesOf = (type) =>
    checker
      .getPropertiesOfType(type)
      // The compiler begins a symbol key with `__@`, and a `#private` name with `__#`.
      .filter(({ escapedName }) => !/^__[@#]/.test(escapedName))
      .map(({ name }) => name)
      .sort();

  return (path, className) => {
    const module = checker.getSymbolAtLocation(program.getSourceFile(path));
    const exported = checker.tryGetMemberInModuleExports(className, module);
    const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
    return {
      instance: namesOf(checker.getDeclaredTypeOfSymbol(symbol)),
      static: namesOf(checker.getTypeOfSymbol(symbol)).filter((name) => name !== 'prototype'),
    };
  };
}
