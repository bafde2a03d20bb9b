import { Agent, request } from 'node:http';
import { Page } from '../support/person.js';

/** A signed-in browser on one kept-alive connection, with as little work of its own as can be. */
export class Client {
  agent = new Agent({ keepAlive: true });
  cookies = new Map();

  constructor(url) {
    this.url = url;
  }

  /** Resolves with the last byte of the answer. Any status but the expected one is an error. */
  send({ path, body, type = 'application/x-www-form-urlencoded', status = body ? 303 : 200 }) {
    const headers = {
      Cookie: [...this.cookies.values()].join('; '),
      ...(body && { 'Content-Type': type }),
    };
    return new Promise((resolve, reject) => {
      const start = performance.now();
      const sent = request(
        this.url + path,
        { method: body ? 'POST' : 'GET', headers, agent: this.agent },
        (response) => {
          const chunks = [];
          response.on('data', (chunk) => chunks.push(chunk));
          response.on('end', () => {
            if (response.statusCode === status)
              resolve({ ms: performance.now() - start, chunks, headers: response.headers });
            else reject(new Error(`${this.url}${path} gave ${response.statusCode}, not ${status}.`));
          });
        },
      );
      sent.on('error', reject).end(body);
    });
  }

  /** Not timed. Only here are cookies kept, so that messages do not pile up in them. */
  async page(job) {
    const { chunks, headers } = await this.send(job);
    for (const cookie of headers['set-cookie'] ?? [])
      if (!cookie.includes('message')) this.cookies.set(cookie.split('=')[0], cookie.split(';')[0]);
    return new Page(this, job.path, { headers, text: Buffer.concat(chunks).toString() });
  }

  /** What a browser would post for a form, after `change` has had its way with the fields. */
  async posting(path, change) {
    const page = await this.page({ path });
    const fields = new URLSearchParams(page.fields(undefined, page.find(':is(main, #content) form[method=post]')));
    change(fields, page);
    return { path, body: Buffer.from(fields.toString()) };
  }

  async signIn(path, values) {
    const posting = await this.posting(path, (fields) =>
      Object.entries(values).forEach(([name, value]) => fields.set(name, value)),
    );
    await this.page({ ...posting, status: this.savedStatus });
    return this;
  }

  savedStatus = 303;
}
