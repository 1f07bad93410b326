import { ArrowUpRight, QrCode } from "lucide-react";
import { QRCodeSVG } from "qrcode.react";
import type { ReactNode } from "react";
import { Button, IconButton } from "@/components/ui/button";
import { CodeBlock } from "@/components/ui/code-block";
import { Dialog } from "@/components/ui/dialog";
import { Notice } from "@/components/ui/states";

const LOOPBACK = /^https?:\/\/(([^/:]+\.)?localhost|127\.[\d.]+|\[::1\])[:/]/;

interface HandoffProps {
  url: string;
  label?: string;
  size?: "sm" | "md";
}

/** The buyer's page: in a new tab, or on a phone by way of a QR code. */
export function Handoff({ url, label = "Open handoff", size = "md" }: HandoffProps): ReactNode {
  return (
    <>
      <Dialog
        size="sm"
        title="Continue on a phone"
        description="Scan the code to open the buyer's page."
        trigger={<IconButton icon={QrCode} label="Show QR code" variant="secondary" size={size} />}
      >
        <div className="space-y-3">
          <QRCodeSVG value={url} size={240} marginSize={3} title="QR code" className="mx-auto rounded-lg border" />
          <CodeBlock wrap label="address" code={url} />
          {LOOPBACK.test(url) && (
            <Notice>
              A phone cannot reach this address. Start the server with{" "}
              <code className="whitespace-nowrap">--host 0.0.0.0</code> and open the dashboard by this computer&apos;s
              network address, or set <code className="whitespace-nowrap">--public-url</code>.
            </Notice>
          )}
        </div>
      </Dialog>
      <Button asChild size={size} variant={size === "md" ? "primary" : "secondary"}>
        <a href={url} target="_blank">
          {label}
          <ArrowUpRight aria-hidden />
        </a>
      </Button>
    </>
  );
}
