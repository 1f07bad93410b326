import { eventRoutes } from "./routes/events";
import { messageRoutes } from "./routes/messages";
import { referenceRoutes } from "./routes/reference";
import { requestRoutes } from "./routes/requests";
import { cartRoutes, checkoutRoutes, orderRoutes } from "./routes/resources";
import { sandboxRoutes } from "./routes/sandboxes";
import { scenarioRoutes } from "./routes/scenarios";
import { statsRoutes } from "./routes/stats";

/** Every route, by its OpenAPI tag. The server, the OpenAPI document and the client's types all come from here. */
export const table = {
  Sandboxes: sandboxRoutes,

  Carts: cartRoutes,
  Checkouts: checkoutRoutes,
  Orders: orderRoutes,
  Scenarios: scenarioRoutes,

  Requests: requestRoutes,
  Messages: messageRoutes,

  Stats: statsRoutes,
  Events: eventRoutes,

  Reference: referenceRoutes,
};
