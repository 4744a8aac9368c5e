// Serves `dist/` as the tests see it: `npm run preview -- PORT`.

import { PATH, serve } from "./server";

const port = Number(process.argv[2] ?? 8090);
await serve(() => "dist", port);
console.log(`http://127.0.0.1:${port}${PATH}`);
