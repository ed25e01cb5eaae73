/**
 * Keeps a type argument from being inferred at this place. The built-in of this name needs TypeScript 5.4, and under
 * `skipLibCheck` an older compiler silently reads it as `any`.
 */
export type NoInfer<T> = [T][T extends unknown ? 0 : never];
