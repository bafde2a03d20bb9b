import type { RequestHandler } from 'express';
import helmet from 'helmet';
import type { Brand } from '../rendering/brand.js';

/** Allows pages to load only Joinery's own scripts and styles: no inline code, no other origin, no framing. */
export function securityHeaders({ stylesheet }: Brand): RequestHandler {
  return helmet({
    contentSecurityPolicy: {
      useDefaults: false,
      directives: {
        defaultSrc: ["'none'"],
        scriptSrc: ["'self'"],
        styleSrc: ["'self'"],
        imgSrc: ["'self'"],
        connectSrc: ["'self'"],
        formAction: ["'self'"],
        baseUri: ["'none'"],
        frameAncestors: ["'none'"],
        ...(stylesheet && { fontSrc: ["'self'"] }),
      },
    },
    // Under "no-referrer" browsers post `Origin: null`, which the CSRF check would have to refuse.
    referrerPolicy: { policy: 'same-origin' },
    xFrameOptions: { action: 'deny' },
    // These headers would affect the host's whole origin, so the host decides on them.
    strictTransportSecurity: false,
    originAgentCluster: false,
  });
}
