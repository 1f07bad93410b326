import { router } from "@/lib/http/router";

export const routes = router();
