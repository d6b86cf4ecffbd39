// Turns what is dropped, pasted or chosen into files by path.

/** Two files of one name both count. "-" would mean standard input. */
function namedFiles(list: Iterable<File>): Files {
    const files: Files = new Map();
    for (const file of list) {
        let name = file.name;
        for (let copy = 2; files.has(name) || name === "-" || name === ""; copy++) {
            name = `(${copy}) ${file.name}`;
        }
        files.set(name, file);
    }
    return files;
}

async function addEntry(files: Files, entry: FileSystemEntry): Promise<void> {
    if (entry.isFile) {
        const file = new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
        files.set(entry.fullPath.slice(1), await file);
        return;
    }
    const folder = (entry as FileSystemDirectoryEntry).createReader();
    const some = () => new Promise<FileSystemEntry[]>((resolve, reject) => folder.readEntries(resolve, reject));
    for (let entries = await some(); entries.length > 0; entries = await some()) {
        await Promise.all(entries.map(each => addEntry(files, each)));
    }
}

/** Folders are walked. It must be called while the event lasts. */
async function droppedFiles(transfer: DataTransfer): Promise<Files> {
    const entries = [...transfer.items ].flatMap(item => item.webkitGetAsEntry() ?? []);
    if (entries.every(entry => entry.isFile)) {
        return namedFiles(transfer.files);
    }
    const files: Files = new Map();
    await Promise.all(entries.map(entry => addEntry(files, entry)));
    return files;
}
