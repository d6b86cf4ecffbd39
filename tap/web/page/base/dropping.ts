// Turns what is dropped, pasted or chosen into files by path.

/** Two files of one name both count. "-" would mean standard input. */
function namedFiles(list: Iterable<File>): Files {
    const files: Files = new Map();
    for (const file of list) {
        let name = file.webkitRelativePath || file.name;
        for (let copy = 2; files.has(name) || name === '-' || name === ''; copy++) {
            name = file.name.replace(/(\.[^.]*)?$/, `_${copy}$&`);
        }
        files.set(name, file);
    }
    return files;
}

/** What Chromium has of the File System Access API. Its older API fails on a page from a disk. */
interface FolderHandle {
    name: string;
    getFile?(): Promise<File>;
    values(): AsyncIterable<FolderHandle>;
}

async function addAll(files: Files, handle: FolderHandle, above: string): Promise<void> {
    if (handle.getFile !== undefined) {
        files.set(above + handle.name, await handle.getFile());
        return;
    }
    for await (const each of handle.values()) {
        await addAll(files, each, `${above}${handle.name}/`);
    }
}

/** Folders are walked. It must be called while the event lasts. */
async function droppedFiles(transfer: DataTransfer): Promise<Files> {
    const items = [...transfer.items].filter(({kind}) => kind === 'file') as {
        webkitGetAsEntry(): FileSystemEntry | null,
        getAsFileSystemHandle ? () : Promise<FolderHandle>
    }[];
    if (!items.some(item => item.webkitGetAsEntry()?.isDirectory)) {
        return namedFiles(transfer.files);
    }
    const files: Files = new Map();
    for (const handle of await Promise.all(items.map(item => item.getAsFileSystemHandle?.()))) {
        if (!handle) {
            throw new Error('this browser takes a folder only through "Open a folder"');
        }
        await addAll(files, handle, '');
    }
    return files;
}
