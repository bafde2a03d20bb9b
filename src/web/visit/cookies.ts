import type { IncomingMessage } from 'node:http';
import { parse } from 'cookie';
import type { Request, Response } from 'express';

export function readCookie(request: IncomingMessage, name: string): string | undefined {
  return parse(request.headers.cookie ?? '')[name];
}

/** Scripts cannot read the cookie, other sites cannot post with it, and it is limited to Joinery's own path. */
export function writeCookie(
  request: Request,
  response: Response,
  name: string,
  value: string,
  maxAge?: number,
  subpath = '',
): void {
  const path = request.baseUrl.replace(/;.*/s, '') + subpath || '/';
  // Express before 4.18 throws for a `maxAge` that is there but undefined.
  const lifetime = maxAge === undefined ? {} : { maxAge };
  response.cookie(name, value, { httpOnly: true, sameSite: 'lax', secure: request.secure, path, ...lifetime });
}

export function clearCookie(request: Request, response: Response, name: string): void {
  writeCookie(request, response, name, '', 0);
}
