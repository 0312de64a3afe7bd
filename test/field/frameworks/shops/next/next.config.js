export default { cacheComponents: !!process.env.CACHE_COMPONENTS, turbopack: { root: process.env.SHOPS_ROOT } };
