import { fail, redirect } from '@sveltejs/kit';

export const actions = {
  async default({ request }) {
    if ((await request.formData()).get('card') === '0000') return fail(422, { refusal: 'Your card was declined' });
    redirect(303, '/thanks');
  },
};
