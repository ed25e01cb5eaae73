import { useQuery, useTokenPagination } from 'graphql-keel/react';
import { useState, type ReactNode } from 'react';
import type { ShopApi } from '../../shop/sdk/shop-sdk.js';
import { ProductCard } from './product-card.js';

export function Products({ api, loggedIn }: { api: ShopApi; loggedIn: boolean }): ReactNode {
  const [filter, setFilter] = useState('');
  const pages = useTokenPagination({ defaultPageSize: 9, resetKey: filter });
  const { data, error, loading, refetch } = useQuery(api.getProducts, {
    variables: { first: pages.pageSize, after: pages.currentToken, titleContains: filter },
    keepPreviousData: true,
  });
  pages.useUpdateToken(loading ? undefined : data?.pageInfo.hasNextPage ? data.pageInfo.endCursor : null);
  const numbers = Array.from({ length: Math.ceil((data?.totalCount ?? 0) / pages.pageSize) }, (_, index) => index + 1);

  return (
    <section aria-labelledby="products" aria-busy={loading}>
      <div className="row">
        <h2 id="products">Products</h2>
        <input
          type="search"
          aria-label="Filter products"
          placeholder="Filter"
          value={filter}
          onChange={(event) => setFilter(event.target.value)}
        />
      </div>
      {error && (
        <p role="alert" className="row">
          The products could not be loaded. <button onClick={() => void refetch()}>Try again</button>
        </p>
      )}
      {!data && loading && <p className="empty">Loading products…</p>}
      {data?.totalCount === 0 && <p className="empty">Nothing matches that.</p>}
      <ul className="products">
        {data?.edges.map(({ node }) => (
          <ProductCard key={`${node.id} ${String(loggedIn)}`} api={api} product={node} loggedIn={loggedIn} />
        ))}
      </ul>
      <nav aria-label="Pages">
        {numbers.map((page) => (
          <button
            key={page}
            aria-label={`Page ${page}`}
            aria-current={page === pages.pageNumber ? 'page' : undefined}
            disabled={!pages.hasToken(page)}
            onClick={() => pages.changePageNumber(page)}
          >
            {page}
          </button>
        ))}
      </nav>
    </section>
  );
}
