/** @type {import("next").NextConfig} */
const config = {
  poweredByHeader: false,
  devIndicators: false,
  // Sandboxes are also addressed as {name}.localhost.
  allowedDevOrigins: ["127.0.0.1", "*.localhost"],
  // The optimiser would write a cache into the installed package.
  images: { unoptimized: true },
  // `npm run typecheck` does this, so that `npm start` builds sooner.
  typescript: { ignoreBuildErrors: true },
};

export default config;
