// Drives a display with the library of iobroker.iiyama-prolite, and prints what it read as JSON.
// Usage: node iobroker_client.js PACKAGE_FOLDER LOOPBACK_PORT|DEVICE
"use strict";

const [folder, target] = process.argv.slice(2);
const { ConnectionManager } = require(`${folder}/build/lib/connection-manager`);
const { IiyamaProtocol: protocol, InputSource } = require(`${folder}/build/lib/iiyama-protocol`);

const log = { debug() {}, info() {}, warn: console.error, error: console.error };
const adapter = { log, setTimeout, clearTimeout, setInterval, clearInterval };
const config = target.includes("/")
  ? { type: "serial", serialPort: target, baudRate: 9600 }
  : { type: "tcp", host: "127.0.0.1", port: Number(target) };

async function main() {
  const display = new ConnectionManager(config, adapter);
  display.setAutoReconnect(false);
  await display.connect();
  const statuses = [];
  for (const command of [
    protocol.buildPowerCommand(1, true),
    protocol.buildInputSourceCommand(1, InputSource.HDMI_2),
    protocol.buildVolumeCommand(1, 33, 13),
    protocol.buildVideoParamsCommand(1, 10, 20, 30, 40, 50, 60, 2),
    protocol.buildLanguageCommand(1, 3),
    protocol.buildAutoAdjustCommand(1),
    protocol.buildVolumeCommand(1, 101, 0),
  ]) {
    statuses.push((await display.sendCommand(command)).data[0]);
  }
  const ask = (command) => display.sendCommand(command, true, command[7]);
  console.log(
    JSON.stringify({
      statuses,
      power: protocol.parsePowerState(await ask(protocol.buildGetPowerCommand(1))),
      source: protocol.parseInputSource(await ask(protocol.buildGetCurrentSourceCommand(1))),
      volume: protocol.parseVolume(await ask(protocol.buildGetVolumeCommand(1))),
      video: protocol.parseVideoParams(await ask(protocol.buildGetVideoParamsCommand(1))),
      language: (await ask(protocol.buildGetLanguageCommand(1))).data,
      serial: protocol.parseSerialCode(await ask(protocol.buildGetSerialCodeCommand(1))),
    }),
  );
  display.disconnect();
}

main();
