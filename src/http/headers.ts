import helmet from 'helmet';

/** Pages load their own scripts and styles and nothing else: no inline code, no other host, no framing. */
export const securityHeaders = helmet({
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
    },
  },
  // Under "no-referrer" browsers post `Origin: null`, which the CSRF check would have to refuse.
  referrerPolicy: { policy: 'same-origin' },
  xFrameOptions: { action: 'deny' },
  // These bind the whole host, which is not Joinery's to decide.
  strictTransportSecurity: false,
  originAgentCluster: false,
});
