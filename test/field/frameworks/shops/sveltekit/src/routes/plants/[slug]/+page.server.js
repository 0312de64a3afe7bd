export const load = ({ params: { slug } }) => ({ slug });
