// Ordered conversations between two processes, over one Redis list for each. Nothing is sent again: a conversation that
// has a gap or falls silent is lost, and the daemon then starts the work again from its store.
import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import type { Redis } from "ioredis";
import { PREFIX } from "./letters.js";

interface Envelope<Body> {
  readonly from: string;
  readonly line: string;
  readonly seq: number;
  /** A heartbeat has none, and null hangs up. */
  readonly body?: Body | null;
}

export interface Listener<Heard> {
  hear(body: Heard): void;
  lose(why: string): void;
}

export const BEAT_MS = 1000;
/** Beats are counted, not seconds, so that a process which was itself held up blames no other. */
const SILENT_BEATS = 8;
/** Redis removes the inbox of a process that has gone. */
const INBOX_SECONDS = 60;

const inboxOf = (id: string): string => `${PREFIX}:inbox:${id}`;

export class Line<Said, Heard> {
  listener: Listener<Heard> | undefined;
  private sent = 0;
  private heard = 0;
  private silence = 0;
  private isOpen = true;

  constructor(
    private readonly deliver: (seq: number, body?: Said | null) => void,
    private readonly onClose: () => void,
  ) {}

  send(body?: Said | null): void {
    if (this.isOpen) this.deliver(++this.sent, body);
  }

  close(): void {
    this.send(null);
    this.isOpen = false;
    this.onClose();
  }

  receive({ seq, body }: Envelope<Heard>): void {
    // A command is repeated if its connection broke before the reply.
    if (seq <= this.heard) return;
    this.silence = 0;
    if (seq !== ++this.heard) this.lose("Redis lost a message");
    else if (body === null) this.lose("the other side hung up");
    else if (body !== undefined) this.listener?.hear(body);
  }

  beat(): void {
    if (++this.silence > SILENT_BEATS) this.lose(`nothing was heard for ${(SILENT_BEATS * BEAT_MS) / 1000} s`);
    else this.send();
  }

  lose(why: string): void {
    if (!this.isOpen) return;
    this.close();
    this.listener?.lose(why);
  }
}

export class Post<Said, Heard> {
  readonly id = randomUUID();
  private readonly lines = new Map<string, Line<Said, Heard>>();
  private readonly reader: Redis;
  private readonly beating = setInterval(() => {
    for (const line of this.lines.values()) line.beat();
  }, BEAT_MS);
  private isClosed = false;

  /** `onCall` is given each line that another process opens, before its first message. */
  constructor(
    private readonly redis: Redis,
    private readonly onTrouble: (error: Error) => void,
    private readonly onCall?: (line: Line<Said, Heard>) => void,
  ) {
    this.reader = redis.duplicate().on("error", onTrouble);
    this.read();
  }

  open(peer: string, id: string = randomUUID()): Line<Said, Heard> {
    const deliver = (seq: number, body?: Said | null): void => {
      const text = JSON.stringify({ from: this.id, line: id, seq, body } satisfies Envelope<Said>);
      this.redis.rpush(inboxOf(peer), text).catch(this.onTrouble);
      if (seq === 1 || !body) this.redis.expire(inboxOf(peer), INBOX_SECONDS).catch(this.onTrouble);
    };
    const line = new Line<Said, Heard>(deliver, () => this.lines.delete(id));
    this.lines.set(id, line);
    return line;
  }

  close(): void {
    this.isClosed = true;
    clearInterval(this.beating);
    for (const line of this.lines.values()) line.lose("this process is stopping");
    this.reader.disconnect();
  }

  private async read(): Promise<void> {
    const inbox = inboxOf(this.id);
    while (!this.isClosed) {
      try {
        const first = await this.reader.blpop(inbox, SILENT_BEATS);
        if (first) this.sort(first[1]);
      } catch (error) {
        if (this.isClosed) return;
        this.onTrouble(error as Error);
        await sleep(BEAT_MS);
      }
    }
  }

  private sort(text: string): void {
    const envelope: Envelope<Heard> = JSON.parse(text);
    let line = this.lines.get(envelope.line);
    if (!line && envelope.seq === 1 && this.onCall) {
      line = this.open(envelope.from, envelope.line);
      this.onCall(line);
    }
    try {
      line?.receive(envelope);
    } catch (error) {
      this.onTrouble(error as Error);
      line?.lose("a message could not be used");
    }
  }
}
