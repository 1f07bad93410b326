import type { Rule } from "../rule";
import { bodyRules } from "./body";
import { headerRules } from "./headers";
import { negotiationRules } from "./negotiation";

/** Strict mode refuses with the code of the first rule broken, so the profile's come first. */
export const RULES: readonly Rule[] = [...negotiationRules, ...headerRules, ...bodyRules];
