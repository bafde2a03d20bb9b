import type { RequestHandler } from 'express';
import helmet from 'helmet';
import type { Brand } from '../rendering/brand.js';

/** For a host's logo. An SVG keeps its own styles, and runs no script even when it is opened by itself. */
export const IMAGE_POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; sandbox";

/** Pages load their own scripts and styles and nothing else: no inline code, no other host, no framing. */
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
    // These bind the whole host, which is not Joinery's to decide.
    strictTransportSecurity: false,
    originAgentCluster: false,
  });
}
