import { buildSchema, executeSync, parse } from 'graphql';

const schema = buildSchema(`
  type Task { id: ID!, title: String!, stars: Int!, badge: String }
  type Payment { payee: String!, amount: Int! }
  union Item = Task | Payment
  type Query { tasks: [Task!]!, task(id: ID!): Task, latest: Payment!, items: [Item!]! }
  type Payload { query: Query! }
  type Mutation {
    rename(id: ID!, title: String!): Task
    star(id: ID!): Task
    add: Task!
    remove(id: ID!): ID
    pay: Payload!
  }
`);

/** One user's data. Each value is made once, and says whose it is, so that a wrong one cannot pass for a right one. */
export class Account {
  tasks = [];
  /** All the titles and payments that there have ever been. */
  history = new Set();
  /** What a subscription has yet to deliver, in order. It tells of every rename, and of what others do. */
  events = [];
  #count = 0;

  constructor(user) {
    this.user = user;
    for (let times = 0; times < 3; times++) this.add();
    this.pay();
  }

  newTitle() {
    return `${this.user}'s title ${++this.#count}`;
  }

  find(id) {
    return this.tasks.find((task) => task.id === id);
  }

  add() {
    const title = this.newTitle();
    const task = { __typename: 'Task', id: String(1000 + this.#count), title, stars: 0 };
    this.history.add(`${task.id} ${title}`);
    this.tasks.push(task);
    return task;
  }

  rename({ id, title }) {
    const task = this.find(id);
    if (!task) return null;
    task.title = title;
    this.history.add(`${id} ${title}`);
    this.events.push({ renamed: { __typename: 'Task', id, title } });
    return task;
  }

  pay() {
    this.latest = { __typename: 'Payment', payee: `${this.user}'s payee ${++this.#count}`, amount: this.#count };
    this.history.add(`${this.latest.payee} ${this.latest.amount}`);
  }

  /** The field `badge` always fails. */
  execute(text, variableValues) {
    const rootValue = {
      tasks: () => this.tasks,
      task: ({ id }) => this.find(id),
      latest: () => this.latest,
      items: () => [this.latest, this.tasks[0]],
      rename: (input) => this.rename(input),
      star: ({ id }) => this.find(id) && Object.assign(this.find(id), { stars: this.find(id).stars + 1 }),
      add: () => this.add(),
      remove: ({ id }) => ((this.tasks = this.tasks.filter((task) => task.id !== id)), id),
      pay: () => (this.pay(), { query: rootValue }),
    };
    const fieldResolver = (source, args, _context, { fieldName }) => {
      if (fieldName === 'badge') throw new Error('The badges are down.');
      return typeof source[fieldName] === 'function' ? source[fieldName](args) : source[fieldName];
    };
    const result = executeSync({ schema, document: parse(text), variableValues, rootValue, fieldResolver });
    return JSON.parse(JSON.stringify(result));
  }
}
