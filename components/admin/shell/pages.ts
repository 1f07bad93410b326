import {
  ArrowLeftRight,
  ClipboardCheck,
  CreditCard,
  Dumbbell,
  FlaskConical,
  LayoutDashboard,
  Package,
  Settings,
  ShoppingCart,
  Tags,
  Zap,
  type LucideIcon,
} from "lucide-react";

export interface AdminPage {
  title: string;
  /** Below `/admin`. */
  path: string;
  icon: LucideIcon;
  /** Pressed after "g". */
  key: string;
}

export const SECTIONS: { title?: string; pages: AdminPage[] }[] = [
  {
    pages: [
      { title: "Overview", path: "", icon: LayoutDashboard, key: "h" },
      { title: "Playground", path: "/playground", icon: FlaskConical, key: "p" },
    ],
  },
  {
    title: "Store",
    pages: [
      { title: "Carts", path: "/carts", icon: ShoppingCart, key: "c" },
      { title: "Checkouts", path: "/checkouts", icon: CreditCard, key: "k" },
      { title: "Orders", path: "/orders", icon: Package, key: "o" },
      { title: "Catalog", path: "/catalog", icon: Tags, key: "a" },
    ],
  },
  {
    title: "Testing",
    pages: [
      { title: "Requests", path: "/requests", icon: ArrowLeftRight, key: "r" },
      { title: "Scenarios", path: "/scenarios", icon: Zap, key: "s" },
      { title: "Report", path: "/report", icon: ClipboardCheck, key: "f" },
      { title: "Drills", path: "/drills", icon: Dumbbell, key: "d" },
    ],
  },
  { title: "Sandbox", pages: [{ title: "Settings", path: "/settings", icon: Settings, key: "," }] },
];

export const PAGES: AdminPage[] = SECTIONS.flatMap((section) => section.pages);
