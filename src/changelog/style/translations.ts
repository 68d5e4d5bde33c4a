/**
 * Keep a Changelog's words in other languages, in lower case: Unreleased, then Added, Changed, Deprecated, Removed,
 * Fixed and Security. A `/` parts the spellings of one word.
 */
const LANGUAGES = {
  ar: 'لم يتم طرحه,أضيف,تغير,مهمل,أزيل,أصلح,الأمان',
  cs: 'nevydáno/nevydané,přidáno,změněno,zastaralé,odstraněno,opraveno,bezpečnost',
  da: 'ikke udgivet,tilføjet,ændret,udfaset,fjernet,rettet,sikkerhed',
  de: 'unveröffentlicht,hinzugefügt/neu,geändert,veraltet,entfernt,behoben/korrigiert/repariert,sicherheit',
  es: 'sin publicar/no publicado/sin liberar,añadido/agregado,cambiado/modificado,obsoleto,eliminado,corregido/arreglado,seguridad',
  fr: 'non publié,ajouté/ajouts,modifié/changé/modifications,déprécié/obsolète,supprimé/retiré,corrigé/corrections,sécurité',
  hr: 'neobjavljeno,dodano/dodato,promijenjeno/promenjeno,zastarjelo,uklonjeno,ispravljeno,sigurnost',
  id: 'belum dirilis,ditambahkan,diubah,akan dihilangkan,dihilangkan,diperbaiki,keamanan',
  it: 'non rilasciato,aggiunto,modificato/cambiato,deprecato,rimosso,corretto/risolto,sicurezza',
  ja: '未リリース,追加,変更,非推奨,削除,修正,セキュリティ',
  ko: '미배포/미출시,추가/추가됨,변경/변경됨,지원 중단,제거/제거됨/삭제,수정/수정됨,보안',
  nb: 'ikke utgitt,lagt til,endret,avviklet,fjernet,fikset,sikkerhet',
  nl: 'niet uitgebracht,toegevoegd,gewijzigd/veranderd,verouderd,verwijderd,opgelost,beveiliging',
  pl: 'niewydane/nieopublikowane,dodane,zmienione,zdezaprobowane/przestarzałe,usunięte,naprawione,bezpieczeństwo',
  pt: 'não publicado/não lançado,adicionado,modificado/alterado,obsoleto,removido,corrigido,segurança',
  ro: 'nelansat,adăugat,modificat,depreciat,eliminat,reparat,securitate',
  ru: 'новое/не выпущено/неизданное,добавлено,изменено,устарело,удалено,исправлено,безопасность',
  sk: 'nevydané,pridané,zmenené,zastarané,odstránené,opravené,bezpečnosť',
  sl: 'neobjavljeno,dodano,spremenjeno,opuščeno,odstranjeno,popravljeno,varnost',
  sv: 'ej släppt/outgivet,tillagt,ändrat,föråldrat,borttaget,fixat/åtgärdat,säkerhet',
  tr: 'yayımlanmadı/yayınlanmadı,eklendi,değişti,rafa kalktı,kaldırıldı,düzeltildi,güvenlik',
  uk: 'нове/не випущено,додано,змінено,застаріло,видалено,виправлення/виправлено,безпека',
  zh: '未发布/未發布/未發佈,新增/添加,变更/變更/更改,弃用/棄用/废弃,移除/删除/刪除,修复/修復,安全/安全性',
};
const ENGLISH = ['Unreleased', 'Added', 'Changed', 'Deprecated', 'Removed', 'Fixed', 'Security'];

type Glossary = string[][];
let languages: Glossary[] | undefined;
let meanings: Map<string, string | undefined> | undefined;

function all(): Glossary[] {
  languages ??= Object.values(LANGUAGES).map((row) => row.split(',').map((word) => word.split('/')));
  return languages;
}

/** `hinzugefügt` → `Added`. */
export function inEnglish(word: string): string | undefined {
  meanings ??= new Map(all().flatMap((row) => row.flatMap((words, at) => words.map((it) => [it, ENGLISH[at]]))));
  return meanings.get(word);
}

/** `Fixed` in the language that most of these words are in, if they are in one: `hinzugefügt` gives `behoben`. */
export function translate(english: string, words: readonly string[]): string | undefined {
  const score = (row: Glossary): number => words.filter((word) => row.flat().includes(word)).length;
  const [best] = all().toSorted((a, b) => score(b) - score(a));
  return best && score(best) > 0 ? best[ENGLISH.indexOf(english)]?.[0] : undefined;
}
