import { Buffer } from "node:buffer";
import { createServer } from "node:net";
import { setInterval } from "node:timers";

// An IEC 104 outstation whose point 1/1 changes every few milliseconds. Change n has the value n, and is dated n ms
// into 3 March 2025. It prints its port, and then each n that a gateway has acknowledged.
// Arguments: the port, and the first n.

let next = Number(process.argv[3]);
let session = null;

const server = createServer({ noDelay: true }, (socket) => {
  const own = { socket, sent: [], acknowledged: 0, received: 0 };
  let pending = Buffer.alloc(0);
  socket.on("error", () => undefined).on("close", () => session === own && (session = null));
  socket.on("data", (piece) => {
    pending = Buffer.concat([pending, piece]);
    for (; pending.length >= 2 + pending[1]; pending = pending.subarray(2 + pending[1])) {
      if (pending[2] === 0x07) {
        socket.write(Buffer.of(0x68, 4, 0x0b, 0, 0, 0));
        session = own;
      }
      if (pending[2] % 2 === 0) own.received++;
      while (own.acknowledged < pending.readUInt16LE(4) / 2) console.log(own.sent[own.acknowledged++]);
    }
  });
});
server.listen(Number(process.argv[2]), "127.0.0.1", () => console.log(server.address().port));

setInterval(() => {
  if (!session || session.sent.length - session.acknowledged >= 12) return;
  const frame = Buffer.from("681900000000" + "240103000100" + "010000" + "0000000000" + "00000000030319", "hex");
  frame.writeUInt16LE(2 * session.sent.length, 2);
  frame.writeUInt16LE(2 * session.received, 4);
  frame.writeFloatLE(next, 15);
  frame.writeUInt16LE(next, 20);
  session.sent.push(next++);
  session.socket.write(frame);
}, 4);
