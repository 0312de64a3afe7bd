export default () => new Promise((resolve) => setTimeout(resolve, Number(process.env.DELAY)));
