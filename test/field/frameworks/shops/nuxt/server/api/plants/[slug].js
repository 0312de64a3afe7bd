import { defineEventHandler } from 'h3';

export default defineEventHandler(({ context }) => ({ slug: context.params.slug }));
