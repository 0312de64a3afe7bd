export const GET = ({ redirect }) => redirect('/plants/palm');
