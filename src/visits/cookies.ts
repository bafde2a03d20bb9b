import { parse } from 'cookie';
import type { Request, Response } from 'express';

export function readCookie(request: Request, name: string): string | undefined {
  return parse(request.headers.cookie ?? '')[name];
}

/** Scripts cannot read it, other sites cannot post with it, and it stays under the path that the app is mounted at. */
export function writeCookie(
  request: Request,
  response: Response,
  name: string,
  value: string,
  maxAge?: number,
  below = '',
): void {
  const path = request.baseUrl.replace(/;.*/s, '') + below || '/';
  response.cookie(name, value, { httpOnly: true, sameSite: 'lax', secure: request.secure, path, maxAge });
}

export function clearCookie(request: Request, response: Response, name: string): void {
  writeCookie(request, response, name, '', 0);
}
