import { createClient, createSdk, paginate } from 'shop-sdk';
import { order } from 'shop-sdk/operations';

export async function use(url: string): Promise<[Date, Date, string | undefined]> {
  const { api } = createSdk({ url, getAccessToken: () => 'token', timeoutMs: 1000 });
  // @ts-expect-error It needs an id.
  await api.order({});
  const { value: product } = await paginate(api.products, {}).items()[Symbol.asyncIterator]().next();
  const single = await order(createClient({ url }))({ id: '1' });
  return [(await api.order({ id: '1' })).placedAt, single.placedAt, product?.title];
}
