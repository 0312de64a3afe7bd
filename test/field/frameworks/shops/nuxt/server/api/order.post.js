import { createError, defineEventHandler, readBody } from 'h3';

export default defineEventHandler(async (event) => {
  if ((await readBody(event)).card === '0000') throw createError({ statusCode: 422 });
  return {};
});
