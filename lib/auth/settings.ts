import { z } from "zod";

export const authSettingsSchema = z.object({
  auth: z.enum(["open"]).describe("How a platform proves who it is."),
});

export const defaultAuthSettings: z.infer<typeof authSettingsSchema> = { auth: "open" };
