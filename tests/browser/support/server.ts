// A plain static server, under a sub-path as on a course's site.

import { createServer, type Server } from "node:http";

import sirv from "sirv";

export const PATH = "/courses/imp/";

/** `folder` is asked at each request, so that a test can publish another release. */
export function serve(folder: () => string, port = 0): Promise<Server> {
  const server = createServer((request, response) => {
    if (!request.url?.startsWith(PATH)) return void response.writeHead(404).end();
    request.url = request.url.slice(PATH.length - 1);
    sirv(folder(), { dev: true })(request, response);
  });
  return new Promise((resolve) => server.listen(port, "127.0.0.1", () => resolve(server)));
}
