/** @type {import("next").NextConfig} */
const config = {
  output: "standalone",
  outputFileTracingRoot: import.meta.dirname,
  // Native image tools would tie the package to one platform.
  outputFileTracingExcludes: {
    "*": ["node_modules/{sharp,@img,typescript}/**", "node_modules/@next/safe-image-optimization*/**"],
  },
  // Nothing may be written into an installed package: no optimised images, no rendered pages.
  images: { unoptimized: true },
  experimental: { isrFlushToDisk: false },
  poweredByHeader: false,
  agentRules: false,
  devIndicators: false,
  // Sandboxes are also addressed as {name}.localhost.
  allowedDevOrigins: ["127.0.0.1", "*.localhost"],
  // `npm run typecheck` does this, so that `npm start` builds sooner.
  typescript: { ignoreBuildErrors: true },
};

export default config;
