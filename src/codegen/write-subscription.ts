import type { Member } from './member.js';
import { resumeHookName, SUBSCRIPTION_CLIENT } from './method-names.js';
import type { TypedOperation } from './operation-types.js';

/** One setting of a subscription's definition, and the optional member with which a subclass gives it. */
interface Hook {
  readonly member: string;
  /** Given the expression that reads the member. */
  readonly setting: (hook: string) => string;
  readonly declaration: string;
}

function hooksOf(operation: TypedOperation): Hook[] {
  const { method, data, variables } = operation;
  const resume = resumeHookName(operation);
  // Not `restartX`, which an app may well have named a method of its own.
  const restart = resume.replace('resume', 'shouldRestart');
  const sharing = `${method}Sharing`;
  const extensions = `${method}Extensions`;
  return [
    {
      member: resume,
      setting: (hook) => `resume: (lastData, input) => ${hook}?.(lastData, input) ?? input`,
      declaration: `/** Gives the variables with which \`${method}\` resubscribes after a reconnect. */
  protected ${resume}?(lastData: ${data}, input: ${variables}): ${variables};`,
    },
    {
      member: restart,
      setting: (hook) => `restart: (end) => ${hook}?.(end)`,
      declaration: `/** Whether \`${method}\` is started again. Default: only after a lost socket. */
  protected ${restart}?(end: $keel.SubscriptionEnd): boolean | undefined;`,
    },
    {
      member: sharing,
      setting: (hook) => `sharing: (input) => ${hook}?.(input)`,
      declaration: `/** What a later consumer of \`${method}\` gets. Default: \`live\`. */
  protected ${sharing}?(input: ${variables}): $keel.Sharing | undefined;`,
    },
    {
      member: extensions,
      setting: (hook) => `extensions: (input) => ${hook}?.(input)`,
      declaration: `/** Gives the extensions that are sent with \`${method}\`. */
  protected ${extensions}?(input: ${variables}): $keel.Variables | undefined;`,
    },
  ];
}

/** Outside the class, only brackets reach a protected member. */
function readHook(client: string, member: string): string {
  return client === 'this' ? `this.${member}` : `(${client} as GeneratedSubscriptionClient)["${member}"]`;
}

/** The member of one subscription. It does without a hook whose name another subscription has. */
export function subscriptionMember(operation: TypedOperation, all: readonly TypedOperation[]): Omit<Member, 'comment'> {
  const { name, method, data, variables } = operation;
  const taken = all.filter((other) => other !== operation).flatMap(SUBSCRIPTION_CLIENT.membersFor);
  const hooks = hooksOf(operation).filter(({ member }) => !taken.includes(member));
  return {
    name: method,
    type: `$keel.Subscription<${variables}, ${data}>`,
    definition: (client) => `${client}.makeSubscription<${variables}, ${data}>({
    name: "${method}",
    subscription: ${name}Document,
${hooks.map(({ member, setting }) => `    ${setting(readHook(client, member))},\n`).join('')}  })`,
    hooks: hooks.map(({ declaration }) => declaration),
  };
}
