// The rules that keep the source plain to read: one effect a statement, and conditions that are conditions.
import ts from 'typescript';

const TESTS = ['IfStatement', 'ConditionalExpression', 'WhileStatement', 'DoWhileStatement', 'ForStatement'];

function isCondition(node) {
  const { parent } = node;
  if (parent.type === 'LogicalExpression' && parent.operator !== '??') return isCondition(parent);
  return parent.operator === '!' || (TESTS.includes(parent.type) && parent.test === node);
}

const logicalOperators = {
  meta: {
    messages: {
      and: 'This && gives something other than a boolean. Write an if or a ternary.',
      nullish: 'A ?? is no condition. Say what is being asked.',
    },
  },
  create: (context) => ({
    LogicalExpression(node) {
      if (isCondition(node)) {
        if (node.operator === '??') context.report({ node, messageId: 'nullish' });
      } else if (node.operator === '&&') {
        const { flags } = context.sourceCode.parserServices.getTypeAtLocation(node);
        if (!(flags & ts.TypeFlags.BooleanLike)) context.report({ node, messageId: 'and' });
      }
    },
  }),
};

const OWN_STATEMENT = ':not(ExpressionStatement, ForStatement)';
const FUNCTION = ':matches(:function, TSFunctionType, TSMethodSignature, TSEmptyBodyFunctionExpression)';

export const plainCode = {
  plugins: { 'plain-code': { rules: { 'logical-operators': logicalOperators } } },
  rules: {
    'plain-code/logical-operators': 'error',
    '@typescript-eslint/max-params': ['error', { max: 3 }],
    curly: ['error', 'multi-line'],
    'no-implicit-coercion': 'error',
    'no-nested-ternary': 'error',
    'no-restricted-syntax': [
      'error',
      {
        selector: `${OWN_STATEMENT} > :matches(AssignmentExpression, UpdateExpression)`,
        message: 'Give this assignment a statement of its own.',
      },
      { selector: 'SequenceExpression', message: 'Write one statement for each step.' },
      {
        selector: `${FUNCTION} > :matches(Identifier.params[typeAnnotation.typeAnnotation.type="TSBooleanKeyword"], AssignmentPattern.params[right.raw=/^(true|false)$/])`,
        message: 'A bare true or false says nothing where it is passed. Take a named option, or write two functions.',
      },
    ],
  },
};
