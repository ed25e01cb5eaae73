import { resumeHookName, SUBSCRIPTION_CLIENT } from './method-names.js';
import { typeNames } from './operation-types.js';
import type { GeneratedOperation } from './operations.js';

/** One setting of a subscription's definition, and the optional member with which a subclass gives it. */
interface Hook {
  readonly member: string;
  readonly setting: string;
  readonly declaration: string;
}

function hooksOf(operation: GeneratedOperation): Hook[] {
  const { data, variables } = typeNames(operation);
  const { method } = operation;
  const resume = resumeHookName(operation);
  // Not `restartX`, which an app may well have named a method of its own.
  const restart = resume.replace('resume', 'shouldRestart');
  const sharing = `${method}Sharing`;
  const extensions = `${method}Extensions`;
  return [
    {
      member: resume,
      setting: `resume: (lastData, input) => this.${resume}?.(lastData, input) ?? input`,
      declaration: `/** Gives the variables with which \`${method}\` resubscribes after a reconnect. */
  protected ${resume}?(lastData: ${data}, input: ${variables}): ${variables};`,
    },
    {
      member: restart,
      setting: `restart: (end) => this.${restart}?.(end)`,
      declaration: `/** Whether \`${method}\` is started again. Default: only after a lost socket. */
  protected ${restart}?(end: $keel.SubscriptionEnd): boolean | undefined;`,
    },
    {
      member: sharing,
      setting: `sharing: (input) => this.${sharing}?.(input)`,
      declaration: `/** What a later consumer of \`${method}\` gets. Default: \`live\`. */
  protected ${sharing}?(input: ${variables}): $keel.Sharing | undefined;`,
    },
    {
      member: extensions,
      setting: `extensions: (input) => this.${extensions}?.(input)`,
      declaration: `/** Gives the extensions that are sent with \`${method}\`. */
  protected ${extensions}?(input: ${variables}): $keel.Variables | undefined;`,
    },
  ];
}

/** Writes the members of one subscription. It does without a hook whose name another subscription has. */
export function writeSubscription(operation: GeneratedOperation, all: readonly GeneratedOperation[]): string {
  const { name, method } = operation;
  const { data, variables } = typeNames(operation);
  const taken = all.filter((other) => other !== operation).flatMap((other) => SUBSCRIPTION_CLIENT.membersFor(other));
  const hooks = hooksOf(operation).filter(({ member }) => !taken.includes(member));
  return `  readonly ${method} = this.makeSubscription<${variables}, ${data}>({
    name: "${method}",
    subscription: ${name}Document,
${hooks.map(({ setting }) => `    ${setting},\n`).join('')}  });
${hooks.map(({ declaration }) => `\n  ${declaration}`).join('\n')}`;
}
