import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import GithubSlugger from 'github-slugger';
import MarkdownIt from 'markdown-it';

const markdown = new MarkdownIt({ html: true });
const tokensOf = (page) => markdown.parse(readFileSync(page, 'utf8'), {});

/** The anchors that GitHub gives to a page's headings. */
function anchorsOf(page) {
  const slugger = new GithubSlugger();
  return tokensOf(page)
    .filter((_token, index, tokens) => tokens[index - 1]?.type === 'heading_open')
    .map(({ children }) => children.filter(({ type }) => type === 'text' || type === 'code_inline'))
    .map((parts) => slugger.slug(parts.map(({ content }) => content).join('')));
}

function leadsSomewhere(link, page) {
  const [path, anchor] = link.split('#').map(decodeURIComponent);
  const target = path ? join(dirname(page), path) : page;
  if (!existsSync(target)) return false;
  return !anchor || !target.endsWith('.md') || anchorsOf(target).includes(anchor);
}

/** The relative links and images of a page that name a missing file or heading. */
export function brokenLinksOf(page) {
  return tokensOf(page)
    .flatMap(({ children }) => children ?? [])
    .map((token) => token.attrGet('href') ?? token.attrGet('src'))
    .filter((link) => link !== null && !URL.canParse(link) && !leadsSomewhere(link, page));
}
